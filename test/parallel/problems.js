/** Problems for a pool, made with the entries of whichever copy of the library is under test. */

export const heston = {
  option: { type: "call", strike: 100, expiry: 1 },
  model: { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 },
  market: { spot: 100, rate: 0.025 },
};

export function barrier(strike) {
  return {
    option: { type: "call", strike, expiry: 1, barrier: { type: "down-out", level: 80 } },
    model: { name: "black-scholes", volatility: 0.2 },
    market: { spot: 100, rate: 0.025 },
  };
}

const job = (call, ...args) => ({ call, args });

/** Every call and every kind of argument, and then every kind of error. */
export function mixedJobs({ main, linalg }) {
  const line = linalg.tridiagonal([1, 1], [-2, -2, -2], [1, 1]);
  const fading = Array.from({ length: 100 }, (_, k) => (k === 0 ? -3 : 1 / (k + 1) ** 2));
  const ones = new Float64Array(100).fill(1);
  const gamma = { laplace: "(1+s)^(-2.5)" };
  const scattered = linalg.sparse(3, { rows: [0, 1, 2, 0], columns: [0, 1, 2, 2], values: [-1, -2, -3, 1] });
  const spiral = linalg.dense([[-1, 2]], { complex: true });
  const rod = { domain: [0, 1], initial: main.formula("sin(pi*x)", { variables: ["x"] }) };
  return [
    job("invert", "exp(-sqrt(s))/s", 2),
    job("invert", main.formula("k/(s+k)", { params: { k: 2 } }), Float64Array.of(0.1, 1)),
    job("invert", "1/(s-k)", 1, { complex: true, params: { k: new main.Complex(0, 1) } }),
    job("invert", (s) => s.add(1).inv(), 1),
    job("invertGrid", "1/(s+1)", { step: 0.5, count: 8 }),
    job("invertGrid2d", "1/((s+1)*(r+2))", Array(2).fill({ step: 0.5, count: 4 })),
    job("pdf", gamma, 1),
    job("cdf", gamma, [1, 2]),
    job("survival", gamma, 3, { tolerance: 1e-6 }),
    job("pmf", { generating: "exp(2*(z-1))" }, 3),
    job("quantile", gamma, 0.1, { tail: "upper" }),
    job("gmres", linalg.toeplitz(fading), ones, { preconditioner: linalg.strang(linalg.toeplitz(fading)) }),
    job("cgnr", scattered, [1, 2, 3]),
    job("evolve", { matrix: line, initial: [0, 1, 0] }, [0.5, 1]),
    job("evolve", { matrix: linalg.toeplitz(fading), initial: ones }, 1, { method: "hyperbola" }),
    job("evolve", { matrix: linalg.circulant(fading), initial: ones }, 1),
    job("evolve", { matrix: spiral, initial: [1, 0] }, 1),
    job("expm", [
      [0, 1],
      [-1, 0],
    ]),
    job("heat", rod, 0.1, { intervals: 32, method: "parabola" }),
    job("backwardHeat", { domain: [0, 1], data: "sin(pi*x)", duration: 0.1, noise: 1e-6, bound: 3 }, 0.05),
    job("laplaceCylinder", { section: { shape: "rectangle", width: 1 }, left: { data: "sin(pi*y)" } }, 0.5),
    job("fractionalDiffusion", { ...rod, order: 1.5, left: 1, right: 0.5 }, 0.1, { intervals: 16 }),
    job("subdiffusion", { ...rod, order: 0.5 }, 0.1, { intervals: 16 }),
    job("price", heston),
    job("price", barrier([90, 100]), { method: "pde", tolerance: 1e-2 }),
    job("impliedVolatility", { option: heston.option, market: heston.market }, 9),
    job("invert", "1/(s+", 1),
    job("invert", "1/(s-k)", 1, {
      complex: true,
      params: { k: 1 },
      method: "talbot",
      nodes: 3,
      strict: true,
    }),
    job("price", barrier(-1)),
    job("price", heston, { tolerence: 1 }),
    job("heat", rod, 0.1, { intervals: 1e9 }),
    job("evolve", { matrix: line, mass: linalg.dense(Array(3).fill([0, 0, 0])), initial: [0, 1, 0] }, 1),
  ];
}

/** What the serial calls make of the jobs, in the form of a batch's outcomes. */
export function serially(library, jobs) {
  const calls = Object.assign({}, ...Object.values(library));
  const make = (call, args) => {
    if (call in calls) return calls[call](...args);
    const [problem, x, { tail, ...settings } = {}] = args;
    return calls.distribution(problem, settings)[call](x, ...(tail ? [{ tail }] : []));
  };
  return jobs.map(({ call, args }) => {
    try {
      return { status: "fulfilled", value: make(call, args) };
    } catch (reason) {
      return { status: "rejected", reason };
    }
  });
}

/** Text that differs if a number differs in any bit, or an object in its class. */
export function fingerprint(value) {
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  const keys = [...Object.keys(value), ...(value instanceof Error ? ["message"] : [])].sort();
  return `${value.constructor.name}{${keys.map((key) => `${key}:${fingerprint(value[key])}`)}}`;
}
