// The default method of fractionalDiffusion on the largest grids of the papers and beyond.
import { FOOTPRINT_COLUMNS, footprintRows } from "../support/fractional.js";

export default function measure() {
  const rows = [
    ...footprintRows("line", [2 ** 20]),
    ...footprintRows("movingLine", [2 ** 20]),
    ...footprintRows("square", [1024]),
  ];
  return [{ id: "fractional-full-size", title: "Full sizes", columns: FOOTPRINT_COLUMNS, rows }];
}
