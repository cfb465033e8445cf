/** The settings of `invert` and `inverter`, and the table of named methods. */
import type { StrictSetting } from "../core/result.js";
import type { Params } from "../formula/input.js";
import { type DenIsegerSettings, denIseger } from "./den-iseger/method.js";
import { type DeHoogSettings, deHoog } from "./methods/de-hoog.js";
import { type DirectSumSettings, directSum } from "./methods/direct-sum.js";
import { type DoubleExponentialSettings, doubleExponential } from "./methods/double-exponential.js";
import { type EpsilonSettings, epsilon } from "./methods/epsilon.js";
import { type EulerSettings, euler } from "./methods/euler.js";
import { type FourierSettings, fourier } from "./methods/fourier.js";
import type { Method } from "./methods/method.js";
import { type PostWidderSettings, postWidder } from "./methods/post-widder.js";
import { type StehfestSettings, stehfest } from "./methods/stehfest.js";
import { type TalbotSettings, talbot } from "./methods/talbot.js";
import { weeks } from "./weeks/method.js";
import type { WeeksSettings } from "./weeks/settings.js";

/** The settings that every method takes. */
export interface CommonSettings extends StrictSetting {
  /** The error allowed, relative to the result's `scale`. Default 1e-8. */
  tolerance?: number | undefined;
  /** The values of a formula's named parameters. */
  params?: Params | undefined;
  /** The most values of F that one call may take, over all its times. Default: no limit but the method's own. */
  maxEvaluations?: number | undefined;
}

/** The automatic method has no settings of its own. */
export interface AutomaticSettings {
  /** The default. */
  method?: "auto" | undefined;
}

/** The settings of a published method, which `method` selects. */
type NamedSettings =
  | DeHoogSettings
  | DirectSumSettings
  | EpsilonSettings
  | FourierSettings
  | StehfestSettings
  | DoubleExponentialSettings
  | EulerSettings
  | PostWidderSettings
  | TalbotSettings
  | DenIsegerSettings
  | WeeksSettings;

/** The settings of `invert` and `inverter`: the common ones, and those of one `method`. None is needed. */
export type InversionSettings = CommonSettings & (AutomaticSettings | NamedSettings);

export const METHODS: Readonly<Record<NamedSettings["method"], Method<never>>> = {
  crump: epsilon,
  "de-hoog": deHoog,
  "den-iseger": denIseger,
  "direct-sum": directSum,
  "double-exponential": doubleExponential,
  epsilon,
  euler,
  fourier,
  "post-widder": postWidder,
  stehfest,
  talbot,
  weeks,
};
