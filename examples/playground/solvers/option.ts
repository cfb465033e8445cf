import { type Barrier, type Model, type PriceResult, price, type VanillaOption } from "bromwich/finance";
import type { Plot, View } from "../messages.js";
import type { Fields } from "./fields.js";
import { evenly } from "./spacing.js";

const GREEKS = [
  ["delta", "Delta"],
  ["gamma", "Gamma"],
  ["theta", "Theta, per year"],
  ["vega", "Vega"],
] as const;

/** Each spot is a solve of its own, since a `surface` has no theta or vega. So a grid is kept small. */
const MOST_NODES = { "black-scholes": 1000, merton: 1000, heston: 8000 };

function modelOf(fields: Fields): Model {
  const name = fields.text("model") as Model["name"];
  const read = <Key extends string>(...keys: Key[]): Record<Key, number> =>
    Object.fromEntries(keys.map((key) => [key, fields.number(key)])) as Record<Key, number>;
  if (name === "heston") return { name, ...read("v0", "kappa", "theta", "sigma", "rho") };
  if (name === "merton") return { name, ...read("volatility", "jumpRate", "jumpMean", "jumpVolatility") };
  return { name, ...read("volatility") };
}

function optionOf(fields: Fields): VanillaOption {
  const type = fields.text("type") as VanillaOption["type"];
  const option = { type, strike: fields.positive("strike"), expiry: fields.number("expiry") };
  const barrier = fields.text("barrier") as Barrier["type"] | "none";
  return barrier === "none"
    ? option
    : { ...option, barrier: { type: barrier, level: fields.positive("level") } };
}

/** Spots around the contract, with one close on each side of a barrier, where the Greeks jump. */
function spotsFor({ strike, barrier }: VanillaOption, spot: number, intervals: number): number[] {
  const edges = barrier ? [barrier.level * (1 - 1e-4), barrier.level * (1 + 1e-4)] : [];
  const spots = evenly(
    0.6 * Math.min(strike, spot, ...edges),
    1.4 * Math.max(strike, spot, ...edges),
    intervals,
  );
  return [...spots, ...edges].sort((a, b) => a - b);
}

/** The price and its Greeks at the market's spot, and each as a function of the spot. */
export function viewOption(fields: Fields): View {
  const [option, model] = [optionOf(fields), modelOf(fields)];
  const market = {
    spot: fields.positive("spot"),
    rate: fields.number("rate"),
    dividend: fields.number("dividend"),
  };
  const settings = { tolerance: 2e-5 * option.strike, maxNodes: MOST_NODES[model.name] };
  const valueAt = (spot: number, expiry = option.expiry): PriceResult =>
    price({ option: { ...option, expiry }, model, market: { ...market, spot } }, settings);

  const now = valueAt(market.spot);
  const isOnGrid = option.barrier !== undefined && model.name !== "black-scholes";
  const x = { label: "Spot", values: spotsFor(option, market.spot, isOnGrid ? 40 : 200) };
  const quotes = x.values.map((spot) => valueAt(spot));
  const column = (key: "price" | "error" | (typeof GREEKS)[number][0]): number[] =>
    quotes.map((quote) => quote[key]);
  const notes = quotes.map(({ warnings }) => warnings[0]);
  const prices: Plot = {
    x,
    y: { label: "Price" },
    size: "large",
    curves: [
      { label: "Price", values: column("price"), errors: column("error") },
      { label: "At expiry", values: x.values.map((spot) => valueAt(spot, 0).price), isReference: true },
    ],
    notes,
  };
  const greeks = GREEKS.map(
    ([key, label]): Plot => ({
      x,
      y: { label },
      size: "small",
      curves: [{ label, values: column(key) }],
      notes,
    }),
  );
  const missed = notes.filter((note) => note !== undefined);
  return {
    figures: [
      ["Price", now.price],
      ["Error", now.error.toExponential(1)],
      ...GREEKS.map(([key, label]) => [label, now[key]] as const),
    ],
    plots: [prices, ...greeks],
    warnings: [
      ...now.warnings,
      ...missed.slice(0, 1).map((note) => `${missed.length} of the spots are marked. At the first: ${note}`),
    ],
  };
}
