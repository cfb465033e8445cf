/** From a user's settings to what is to be done. */
import { flag, integer, knownKeys, oneOf } from "../core/checks.js";
import { toTransform } from "../formula/input.js";
import type { Transform } from "../formula/transform.js";
import { readTolerance } from "./controls.js";
import { AutomaticEngine, type Engine, NamedEngine } from "./engine.js";
import type { Method } from "./methods/method.js";
import { MOST_COMPONENTS } from "./parts.js";
import { UNCHECKED, UNCHECKED_ON_REAL_AXIS } from "./report.js";
import { type InversionSettings, METHODS } from "./settings.js";

/** Every setting, as it may arrive from JavaScript. */
export type AnySettings = InversionSettings & { check?: unknown; complex?: unknown; components?: unknown };

const COMMON_KEYS = ["method", "tolerance", "params", "maxEvaluations", "strict", "complex", "components"];
const keysByMethod = /* @__PURE__ */ new Map<unknown, readonly string[]>();

/** The names of the settings that the method called `name` takes. */
function keysOf(name: unknown): readonly string[] {
  let keys = keysByMethod.get(name);
  if (keys === undefined) {
    const known = oneOf("settings.method", name, ["auto", ...Object.keys(METHODS)]) as keyof typeof METHODS;
    keys = name === "auto" ? COMMON_KEYS : [...COMMON_KEYS, "check", ...METHODS[known].keys];
    keysByMethod.set(name, keys);
  }
  return keys;
}

/** The settings that do not belong to one method, checked. */
export class Plan {
  readonly method: string;
  readonly tolerance: number;
  readonly strict: boolean;
  readonly allowance: number;
  readonly isComplex: boolean;
  readonly components: number | undefined;
  /** The warning of every result, if the values go unchecked. It is settled by `enginesFor`. */
  unchecked: string | undefined;

  constructor(private readonly settings: AnySettings) {
    this.method = settings?.method ?? "auto";
    const { maxEvaluations = Infinity, components } = knownKeys("settings", settings, keysOf(this.method));
    this.tolerance = readTolerance(settings);
    this.strict = flag("settings.strict", settings.strict, false);
    this.allowance =
      maxEvaluations === Infinity ? Infinity : integer("settings.maxEvaluations", maxEvaluations, 1);
    this.isComplex = flag("settings.complex", settings.complex, false);
    this.components =
      components === undefined ? undefined : integer("settings.components", components, 1, MOST_COMPONENTS);
  }

  /** The transform of a real scalar f. */
  read(input: unknown): Transform {
    const { params } = this.settings;
    const method = METHODS[this.method as keyof typeof METHODS] as Method<object> | undefined;
    return method?.read?.(input, params, this.settings) ?? toTransform("the transform", input, { params });
  }

  /** An engine for each real transform. This checks the method's own settings. */
  enginesFor(transforms: readonly Transform[]): Engine[] {
    const { settings, tolerance } = this;
    if (this.method === "auto")
      return transforms.map((transform) => new AutomaticEngine(transform, tolerance));
    const method = METHODS[this.method as keyof typeof METHODS] as Method<object>;
    // Such a callback may understand nothing but real s, so only an explicit `check` hands it anything else.
    const staysReal = method.isRealOnly === true && transforms.some(({ expression }) => !expression);
    const isChecked = flag("settings.check", settings.check, !staysReal);
    if (!isChecked) this.unchecked = staysReal ? UNCHECKED_ON_REAL_AXIS : UNCHECKED;
    return transforms.map(
      (transform) => new NamedEngine<object>(transform, method, settings, tolerance, isChecked),
    );
  }
}
