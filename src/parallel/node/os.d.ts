declare module "node:os" {
  export function availableParallelism(): number;
}
