/** The arguments that several calls of this entry share, checked. */
import { between, checkTimes, flag } from "../core/checks.js";

export function readTolerance(settings: { tolerance?: unknown }): number {
  return between("settings.tolerance", settings.tolerance ?? 1e-8, 1e-300, 1);
}

/** The three settings that decide what a grid or an expansion may claim, checked. */
export function readControls(settings: { tolerance?: unknown; check?: unknown; strict?: unknown }): {
  tolerance: number;
  isChecked: boolean;
  strict: boolean;
} {
  return {
    tolerance: readTolerance(settings),
    isChecked: flag("settings.check", settings.check, true),
    strict: flag("settings.strict", settings.strict, false),
  };
}

const MOST_VALUES = 10_000_000;

/** The times of a call that returns `parts` numbers for each. */
export function readTimes(when: unknown, parts: number): ArrayLike<number> {
  return checkTimes(when, Math.floor(MOST_VALUES / parts));
}
