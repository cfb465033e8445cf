// The rows of published tables that take too long for the tests, on the tests' own model problems.
import { fileURLToPath } from "node:url";
import { evolve } from "bromwich/pde";
import { build } from "esbuild";
import { formatTime } from "../support/tables.js";

/** Loads a TypeScript module of test/support. */
async function support(name) {
  const compiled = new URL(`../../build/support/${name}.js`, import.meta.url);
  await build({
    entryPoints: [fileURLToPath(new URL(`../../test/support/${name}.ts`, import.meta.url))],
    outfile: fileURLToPath(compiled),
    bundle: true,
    format: "esm",
    external: ["bromwich"],
  });
  return import(compiled);
}

function rowOf(title, published, share, job) {
  const start = performance.now();
  const measured = job();
  const seconds = (performance.now() - start) / 1000;
  if (!(Math.abs(measured / published - 1) <= share))
    throw new Error(`${title}: got ${measured}, where ${published} is published`);
  const format = (value) => (value < 1 ? value.toExponential(4) : value.toFixed(1));
  return [title, format(published), format(measured), formatTime(seconds)];
}

export default async function measure() {
  const { fractionalProblem, uniform, vanishingCoefficients } = await support("fractional");
  const { march, variableCoefficients } = await support("implicit-steps");
  const errorOf = (example) => () => {
    const { problem, exact } = fractionalProblem(example, 32768);
    const settings = { method: "exponential-quadrature", form: "paper", steps: 2, check: false };
    const { values } = evolve(problem, 1, settings);
    return values.reduce((most, value, i) => Math.max(most, Math.abs(value - exact[i])), 0);
  };
  const iterations = () => march(variableCoefficients(1.8, 512, 256), 256).iterations;
  return [
    {
      id: "large-rows",
      title: "Large rows of published tables",
      columns: ["row", "published", "measured", "time"],
      rows: [
        rowOf("Zhang, Sun and Pang, table 1, 32768 intervals", 1.4268e-7, 0.01, errorOf(uniform(1))),
        rowOf(
          "Zhang, Sun and Pang, table 2, 32768 intervals",
          5.6088e-5,
          0.01,
          errorOf(vanishingCoefficients(1.3)),
        ),
        rowOf("Lei and Sun, table 2, order 1.8, 512 intervals", 1703, 0.02, iterations),
      ],
    },
  ];
}
