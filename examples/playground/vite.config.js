// `npm run playground` serves this folder; `npx vite build examples/playground` makes a static site of it.
export default {
  base: "./",
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" },
  worker: { format: "es" },
};
