import { automaticRoute, gridRoute } from "./grid/route.js";
import type { Method } from "./problem.js";
import { schemeMethods } from "./schemes/table.js";

function allMethods(): Record<string, Method> {
  return {
    auto: { settings: ["maxNodes"], route: automaticRoute },
    pde: { settings: ["maxNodes"], route: gridRoute },
    ...schemeMethods(),
  };
}

/** Everything that `settings.method` can name. */
export const METHODS: Readonly<Record<string, Method>> = /* @__PURE__ */ allMethods();
