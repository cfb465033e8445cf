import { automaticRoute, gridRoute } from "./grid/route.js";
import type { Method } from "./problem.js";

/** Everything that `settings.method` can name. */
export const METHODS: Readonly<Record<string, Method>> = {
  auto: { settings: [], route: automaticRoute },
  pde: { settings: [], route: gridRoute },
};
