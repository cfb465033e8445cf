import type { Answer, Topic, View } from "../messages.js";
import { Chart } from "./chart.js";
import { element, find, formatNumber } from "./dom.js";
import { readForm, showFault } from "./form.js";
import { Solver } from "./solver.js";

type State = "busy" | "converged" | "unconverged" | "fault";

/** Keeps the results of a tab in step with its form. Each tab has a worker of its own. */
export function mountPanel(panel: HTMLElement): void {
  const form = find<HTMLFormElement>(panel, "form");
  const status = element("p", { className: "status", role: "status" });
  const figures = element("dl", { className: "figures" });
  const warnings = element("ul", { className: "warnings", ariaLabel: "Warnings" });
  const plots = element("div", { className: "plots" });
  find(panel, ".results").append(status, figures, warnings, plots);
  let charts: Chart[] = [];

  function setState(state: State, text: string): void {
    panel.dataset.state = state;
    status.textContent = text;
  }

  function show(view: View): void {
    figures.replaceChildren(...view.figures.map(figure));
    warnings.replaceChildren(...view.warnings.map((warning) => element("li", {}, warning)));
    for (const chart of charts) chart.remove();
    charts = view.plots.map((plot) => new Chart(plots, plot));
  }

  const solver = new Solver((answer: Answer) => {
    showFault(form, "fault" in answer ? answer.fault : undefined);
    if ("fault" in answer) return setState("fault", "Not solved: see the message in the form");
    show(answer.view);
    const time = `${Math.ceil(answer.milliseconds)} ms`;
    if (answer.view.warnings.length === 0) setState("converged", `Converged in ${time}`);
    else setState("unconverged", `Not converged everywhere, after ${time}`);
  });

  function update(): void {
    setState("busy", "Computing…");
    solver.ask({ topic: panel.id as Topic, entries: readForm(form) });
  }

  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
}

function figure([label, value]: View["figures"][number]): HTMLElement {
  const text = typeof value === "number" ? formatNumber(value) : value;
  return element("div", {}, element("dt", {}, label), element("dd", {}, text));
}
