/** b(t) of the heat problem, in the cheapest of the forms that the integrators take. */
import { type Coefficient, toCoefficient } from "../../formula/coefficient.js";
import { addMultiple } from "../../linalg/vector.js";
import { fillDoubles, type Pointer, readDoubles, type Scratch } from "../../wasm/scratch.js";
import { ChainBuilder } from "../forcing/chains.js";
import type { Exponential } from "../forcing/fitters.js";
import type { Forcing, Term } from "../forcing/forcing.js";
import { nodeCount } from "../grid.js";
import type { Elements } from "./elements.js";
import { mendRoughCells } from "./jumps.js";
import { addFlux, addLoad, addSideValues, placeOn } from "./loads.js";
import type { Mesh } from "./mesh.js";
import type { Model, Side } from "./model.js";
import { looksSteady } from "./steadiness.js";

/** A function on a side, or in the interior if there is no `side`. */
interface Input {
  readonly f: Coefficient;
  readonly side: Side | undefined;
}

/** Inputs that do not change, to be multiplied by one function of time. */
interface Group {
  readonly inputs: Input[];
  readonly exponentials?: readonly Exponential[] | undefined;
  sample(times: Float64Array): Float64Array;
}

interface SortedInputs {
  readonly steady: Input[];
  readonly groups: Map<object, Group>;
  /** Those that do not separate. */
  readonly entangled: Input[];
}

/** What the forcing is wanted for. */
export interface Purpose {
  /** The last time. */
  readonly end: number;
  /** Whether the method is not the default. A contour needs exponentials in time to be handed over as such. */
  readonly named: boolean;
  /** Whether the user has given breakpoints, which mark changes that sampling may miss. */
  readonly eventful: boolean;
}

export function forcingOf(model: Model, elements: Elements, purpose: Purpose, scratch: Scratch): Forcing {
  const { size } = elements.mesh;
  const { steady, groups, entangled } = sortInputs(model, elements.mesh, purpose);
  const write = inputWriter(model, elements, purpose.end / 2);
  const builder = new ChainBuilder({ size, field: "real" }, scratch);
  if (steady.length > 0) {
    const vector = write(scratch.doubles(size), steady);
    builder.add(vector, { re: 1, im: 0 }, 0, { re: 0, im: 0 });
    scratch.release(vector);
  }
  const terms: Term[] = [];
  for (const { inputs, exponentials, sample } of groups.values()) {
    const vector = write(scratch.doubles(size), inputs);
    if (purpose.named && exponentials) {
      for (const { coefficient, power, rate } of exponentials) builder.add(vector, coefficient, power, rate);
    } else terms.push({ vector, sample: (times) => ({ values: sample(times), error: 0 }) });
  }
  if (entangled.length === 0) return { chains: builder.chains, terms };
  const [sum, copy] = [scratch.doubles(size), new Float64Array(size)];
  const whole = (t: number): Float64Array => {
    write(sum, entangled, t);
    for (const { vector, sample } of terms)
      addMultiple(sum, vector, size, sample(Float64Array.of(t)).values[0], 0, "real");
    return readDoubles(sum, size, copy);
  };
  return { chains: builder.chains, terms: [], whole };
}

/** The function writes the vector of some inputs. With no `t` they are steady: they are taken at `anyTime`, with more care. */
function inputWriter(
  model: Model,
  elements: Elements,
  anyTime: number,
): (out: Pointer, inputs: Input[], t?: number) => Pointer {
  const { mesh } = elements;
  const nodal = new Float64Array(nodeCount(mesh.grid));
  return (out, inputs, t) => {
    const lifted = inputs.some(({ side }) => side?.dirichlet);
    fillDoubles(out, mesh.size, 0);
    if (lifted) nodal.fill(0);
    for (const { f, side } of inputs) {
      if (side === undefined) {
        addLoad(out, mesh, f, t ?? anyTime);
        if (t === undefined) mendRoughCells(out, mesh, f, anyTime);
      } else if (side.dirichlet) addSideValues(nodal, mesh, side, f, t ?? anyTime);
      else addFlux(out, mesh, model, side, f, t ?? anyTime);
    }
    if (lifted) elements.addDirichletForcing(out, nodal);
    return out;
  };
}

function sortInputs({ source, sides }: Model, mesh: Mesh, { end, eventful }: Purpose): SortedInputs {
  const { steady, groups, entangled }: SortedInputs = { steady: [], groups: new Map(), entangled: [] };
  const origin = mesh.grid.map(({ low }) => low);
  for (const side of [undefined, ...sides]) {
    const { whole, products } = side?.data ?? source;
    for (const { space, time, exponentials } of products ?? []) {
      if (time && !groups.has(time))
        groups.set(time, { inputs: [], exponentials, sample: (times) => time.sample(...origin, times) });
      (time ? (groups.get(time) as Group).inputs : steady).push({ f: space, side });
    }
    if (products !== undefined) continue;
    if (side === undefined || mesh.grid.length > 1) {
      (!eventful && looksSteady(whole, mesh, side, end) ? steady : entangled).push({ f: whole, side });
    } else {
      // The end of an interval is one point, so its data are a function of time alone.
      const inputs = [{ f: toCoefficient("1", 1, ["x", "t"]), side }];
      groups.set(side, { inputs, sample: (times) => whole.sample(...placeOn(mesh, side, 0), times) });
    }
  }
  return { steady, groups, entangled };
}
