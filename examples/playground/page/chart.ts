/** Draws a `Plot` with uPlot, which sets every label as text. */
import uPlot from "uplot";
import type { Curve, Plot } from "../messages.js";
import { element, formatNumber } from "./dom.js";
import { Ruler } from "./ruler.js";

const HEIGHTS = { large: 300, small: 170, strip: 130 };
const COLOURS = ["#1d4ed8", "#0e8a9c", "#3f8f29", "#b7791f", "#9333ea"];
const [INK, GRID, BAND, WARNING] = ["#5b6575", "#e9ecf1", "#1d4ed833", "#c2410c"];
/** More rings would hide the curve and its band, so they shrink to dots. */
const MOST_RINGS = 50;
const FONT = "12px system-ui, sans-serif";

/** A series, and its places on the y axis. */
interface Layer {
  readonly series: uPlot.Series;
  readonly places: (number | null)[];
}

/** What the legend shows while the cursor is on a point. */
function readout(text: (index: number) => string): uPlot.Series.Value {
  return (_chart, _place, _series, index) => (index === null ? "" : text(index));
}

function lineOf({ label, values, errors, isReference }: Curve, colour: string, ruler: Ruler): Layer {
  const look = isReference ? { stroke: INK, width: 1, dash: [5, 4] } : { stroke: colour, width: 2 };
  const value = readout((k) => formatNumber(values[k]) + (errors ? ` ± ${formatNumber(errors[k], 2)}` : ""));
  return {
    series: { label, value, points: { show: false }, ...look },
    places: values.map((y) => ruler.placeOf(y)),
  };
}

/** The upper and the lower edge of a curve's error band. Only the upper stands in the legend. */
function bandOf({ values, errors }: Curve, ruler: Ruler): Layer[] {
  if (errors === undefined) return [];
  const shared = { label: "Error band", stroke: BAND, width: 1, value: () => "", points: { show: false } };
  return [1, -1].map((side) => ({
    series: { ...shared, class: side > 0 ? "band" : "unlisted" },
    places: values.map((y, k) => ruler.clippedPlaceOf(y + side * errors[k])),
  }));
}

/** Rings the points that have not converged. One that has no value is ringed at the foot of the plot. */
function marksOf({ curves, notes = [] }: Plot, ruler: Ruler): Layer[] {
  const count = notes.filter(Boolean).length;
  if (count === 0) return [];
  const look =
    count > MOST_RINGS ? { size: 4, width: 0, fill: WARNING } : { size: 9, width: 2, fill: "#fff" };
  const points = { show: true, stroke: WARNING, ...look };
  return [
    {
      series: {
        label: "Not converged",
        class: "marks",
        stroke: WARNING,
        value: () => "",
        paths: () => null,
        points,
      },
      places: notes.map((note, k) => (note ? (ruler.placeOf(curves[0].values[k]) ?? ruler.range[0]) : null)),
    },
  ];
}

function axisOf(ruler: Ruler): uPlot.Axis {
  return {
    stroke: INK,
    font: FONT,
    labelFont: FONT,
    grid: { stroke: GRID, width: 1 },
    ticks: { show: false },
    values: (_chart, places) => places.map((place) => ruler.labelAt(place)),
    ...(ruler.steps && { incrs: ruler.steps }),
  };
}

/** The warning of the point under the cursor, or of a neighbour, since points are closer than a hand can aim. */
function noteNear({ notes = [] }: Plot, index: number | null | undefined): string {
  if (index === null || index === undefined) return "";
  const reach = Math.floor(notes.length / 150);
  return notes[index] ?? notes.slice(Math.max(0, index - reach), index + reach + 1).find(Boolean) ?? "";
}

function draw(plot: Plot, target: HTMLElement): uPlot {
  const { x, y, curves } = plot;
  const across = new Ruler(x.values, x.isLogarithmic ?? false, 0);
  const up = new Ruler(
    curves.flatMap(({ values }) => values),
    y.isLogarithmic ?? false,
    0.08,
  );
  const lines = curves.map((curve, k) => lineOf(curve, COLOURS[k % COLOURS.length], up));
  const band = bandOf(curves[0], up);
  const layers = [...lines, ...band, ...marksOf(plot, up)];
  const note = element("p", { className: "note" });
  const options: uPlot.Options = {
    width: target.clientWidth,
    height: HEIGHTS[plot.size],
    pxAlign: false,
    padding: [8, 18, 0, 0],
    scales: { x: { time: false, range: across.range }, y: { range: up.range } },
    axes: [
      { ...axisOf(across), label: x.label, size: 24, labelSize: 16, space: 70 },
      {
        ...axisOf(up),
        size: (_chart, labels) => Math.max(58, ...(labels ?? []).map(({ length }) => 8 * length + 10)),
        space: 24,
      },
    ],
    series: [
      { label: x.label, class: "abscissa", value: readout((k) => formatNumber(x.values[k])) },
      ...layers.map(({ series }) => series),
    ],
    bands: band.length > 0 ? [{ series: [lines.length + 1, lines.length + 2], fill: BAND }] : [],
    legend: {
      markers: {
        fill: (chart, k) => (chart.series[k].class === "band" ? BAND : "none"),
        dash: (chart, k) => (chart.series[k].dash ? "dashed" : "solid"),
      },
    },
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    hooks: { setCursor: [({ cursor }) => note.replaceChildren(noteNear(plot, cursor.idx))] },
  };
  const places = x.values.map((value) => across.placeOf(value) as number);
  const chart = new uPlot(options, [places, ...layers.map((layer) => layer.places)], target);
  chart.over.append(note);
  return chart;
}

/** A plot with its caption, which keeps to the width that the page gives it. */
export class Chart {
  private readonly figure: HTMLElement;
  private readonly chart: uPlot;
  private readonly observer: ResizeObserver;

  constructor(parent: HTMLElement, plot: Plot) {
    this.figure = element("figure", { className: plot.size }, element("figcaption", {}, plot.y.label));
    parent.append(this.figure);
    this.chart = draw(plot, this.figure);
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
    this.observer.observe(this.figure);
  }

  remove(): void {
    this.observer.disconnect();
    this.chart.destroy();
    this.figure.remove();
  }

  /** A figure in a hidden tab has no width. */
  private fit(): void {
    const { chart, figure } = this;
    const width = figure.clientWidth;
    if (width > 0 && width !== chart.width) chart.setSize({ width, height: chart.height });
  }
}
