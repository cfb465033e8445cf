/** The methods by name. A new one needs a line here, and its settings in `FractionalSettings`. */
import type { Scheme } from "../model.js";
import type { AutomaticFractionalSettings } from "../types.js";
import { hyperbolaScheme } from "./hyperbola.js";
import { implicitEuler } from "./implicit-euler.js";
import { quadratureScheme } from "./quadrature.js";
import type {
  FractionalHyperbolaSettings,
  FractionalQuadratureSettings,
  ImplicitEulerSettings,
} from "./types.js";

/** The settings of `fractionalDiffusion`. None is needed. */
export type FractionalSettings =
  | AutomaticFractionalSettings
  | ImplicitEulerSettings
  | FractionalHyperbolaSettings
  | FractionalQuadratureSettings;

export const SCHEMES: Readonly<Record<string, Scheme>> = {
  "implicit-euler": implicitEuler,
  hyperbola: hyperbolaScheme,
  "exponential-quadrature": quadratureScheme,
};
