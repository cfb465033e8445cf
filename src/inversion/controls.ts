import { between, flag } from "../core/checks.js";

/** The three settings that decide what a grid or an expansion may claim, checked. */
export function readControls(settings: { tolerance?: unknown; check?: unknown; strict?: unknown }): {
  tolerance: number;
  isChecked: boolean;
  strict: boolean;
} {
  return {
    tolerance: between("settings.tolerance", settings.tolerance ?? 1e-8, 1e-300, 1),
    isChecked: flag("settings.check", settings.check, true),
    strict: flag("settings.strict", settings.strict, false),
  };
}
