import { expect, it, vi } from "vitest";

it("prints the slab's temperatures for npm start", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await import("../../examples/start.js");
  const printed = log.mock.calls.map((words) => words.join(" ")).join("\n");
  log.mockRestore();
  // erfc(½), from the method of images.
  expect(printed).toMatch(/f\(0\.0001\) += 0\.479500122187 /);
  expect(printed).toMatch(/converged: true$/);
});
