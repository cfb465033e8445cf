import { ArgumentError } from "../core/errors.js";
import { exactRoute } from "./exact/routes.js";
import type { Method, Problem, Route } from "./problem.js";

function automaticRoute(problem: Problem): Route {
  const route = exactRoute(problem);
  if (route !== undefined) return route;
  throw new ArgumentError(
    "UNSUPPORTED",
    "this option has no closed form, series or transform under this model",
  );
}

/** Everything that `settings.method` can name. */
export const METHODS: Readonly<Record<string, Method>> = {
  auto: { settings: [], route: automaticRoute },
};
