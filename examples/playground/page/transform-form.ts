/** The parts of the inversion form that change: its presets and its rows of parameters. */
import { PRESETS, type Preset } from "../presets.js";
import { element, find } from "./dom.js";

function parameterRow(form: HTMLFormElement, name: string, value: number): HTMLElement {
  const label = element("input", {
    name: "parameter",
    value: name,
    ariaLabel: "Name",
    spellcheck: false,
    autocapitalize: "off",
  });
  const number = element("input", { name: "value", type: "number", step: "any", value: String(value) });
  const remove = element("button", { type: "button" }, "×");
  const row = element("div", { className: "parameter" }, label, "=", number, remove);
  const relabel = (): void => {
    number.ariaLabel = `Value of ${label.value}`;
    remove.ariaLabel = `Remove ${label.value}`;
  };
  relabel();
  label.addEventListener("input", relabel);
  remove.addEventListener("click", () => {
    row.remove();
    find(form, ".add").focus();
    form.dispatchEvent(new Event("input"));
  });
  return row;
}

function load(form: HTMLFormElement, { about, transform, params, times, isLogarithmic }: Preset): void {
  const texts = {
    transform,
    from: times[0],
    to: times[1],
    spacing: isLogarithmic ? "logarithmic" : "linear",
  };
  for (const [name, text] of Object.entries(texts))
    find<HTMLInputElement>(form, `[name=${name}]`).value = String(text);
  find(form, ".about").textContent = about;
  find(form, ".parameters").replaceChildren(
    ...Object.entries(params).map(([name, value]) => parameterRow(form, name, value)),
  );
}

export function mountTransformForm(form: HTMLFormElement): void {
  const menu = find<HTMLSelectElement>(form, "[name=preset]");
  const presets = Object.values(PRESETS).flat();
  for (const [label, group] of Object.entries(PRESETS)) {
    menu.append(element("optgroup", { label }, ...group.map(({ name }) => element("option", {}, name))));
  }
  menu.append(element("option", { value: "own", hidden: true }, "Your own transform"));
  load(form, presets[0]);

  // These run before the event reaches the form, which is then read.
  menu.addEventListener("input", () => {
    if (menu.value !== "own") load(form, presets[menu.selectedIndex]);
  });
  find(form, "[name=transform]").addEventListener("input", () => {
    menu.value = "own";
    find(form, ".about").textContent =
      "Write F as a formula in s. Any other name in it is a parameter, to add below.";
  });
  find(form, ".add").addEventListener("click", () => {
    const row = parameterRow(form, "", 1);
    find(form, ".parameters").append(row);
    find(row, "input").focus();
  });
}
