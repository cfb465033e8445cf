/** The methods by name. A new one needs a line here, and its settings in `FractionalSettings`. */
import type { Scheme } from "../model.js";
import type { AutomaticFractionalSettings } from "../types.js";

/** The settings of `fractionalDiffusion`. None is needed. */
export type FractionalSettings = AutomaticFractionalSettings;

export const SCHEMES: Readonly<Record<string, Scheme>> = {};
