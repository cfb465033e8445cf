import { FINANCE } from "./finance.js";
import { FRACTIONAL } from "./fractional.js";
import { INVERSION } from "./inversion.js";
import { LINALG } from "./linalg.js";
import { poolCalls } from "./parallel.js";
import { PDE } from "./pde.js";
import { PROBABILITY } from "./probability.js";

const SERIAL = {
  inversion: INVERSION,
  probability: PROBABILITY,
  linalg: LINALG,
  pde: PDE,
  fractional: FRACTIONAL,
  finance: FINANCE,
};

/** The calls of each entry point, by its folder in src/. */
export const CALLS = { ...SERIAL, parallel: poolCalls(Object.values(SERIAL).flat()) };
