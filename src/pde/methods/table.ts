/** The methods of `evolve`. A new one needs a line here, and its settings in `EvolveSettings`. */

import { weeks } from "../weeks/method.js";
import { ellipse } from "./ellipse.js";
import { arnoldi } from "./frame.js";
import { gradedHyperbola, hyperbola } from "./hyperbola.js";
import { parabola } from "./parabola.js";
import { quadrature } from "./quadrature.js";
import type { Method } from "./task.js";

export const METHODS: Readonly<Record<string, Method>> = {
  arnoldi,
  parabola,
  hyperbola,
  "sheen-sloan-thomee": gradedHyperbola,
  ellipse,
  "exponential-quadrature": quadrature,
  weeks,
};
