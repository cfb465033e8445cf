/** What each runtime does with the installed package. The answers go back to the test as JSON. */
export function exercise({ main, linalg, probability, pde, fractional, finance }, corpus) {
  let refusal;
  try {
    linalg.fft([1, 2, 3]);
  } catch (error) {
    refusal = error instanceof main.BromwichError;
  }
  // One unknown, which the second difference multiplies by −2.
  const mode = { domain: [0, 2], initial: "x*(2 - x)" };
  const coarse = { intervals: 2 };
  return {
    corpus: corpus.map(({ F, t }) => Array.from(main.invert(F, t).values)),
    callback: main.invert((s) => s.mul(s).add(1).inv(), 300).value,
    spectrum: Array.from(linalg.fft([1, 0, 2, 0, 3, 0, 4, 0])),
    cdf: probability.distribution({ laplace: "1/(1+s)" }).cdf(1).value,
    decay: pde.evolve({ matrix: linalg.dense([[-1]]), initial: [1] }, 2).values[0],
    spread: fractional.fractionalDiffusion({ ...mode, order: 2, left: 0.5, right: 0.5 }, 1, coarse).values[1],
    lingering: fractional.subdiffusion({ ...mode, order: 0.5, diffusivity: 1 }, 1, coarse).values[1],
    call: finance.price({
      option: { type: "call", strike: 100, expiry: 1 },
      model: { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 },
      market: { spot: 100, rate: 0.025, dividend: 0 },
    }).price,
    refusal,
  };
}
