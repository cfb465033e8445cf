import type { Fault, Question } from "../messages.js";
import { element } from "./dom.js";

/** The characters shown on each side of the place of a fault. */
const CONTEXT = 24;

/** The fields of a form. An element with `data-when="name: a b"` is shown only while that field is a or b. */
export function readForm(form: HTMLFormElement): Question["entries"] {
  const data = new FormData(form);
  for (const part of form.querySelectorAll<HTMLElement>("[data-when]")) {
    const [name, ...values] = (part.dataset.when as string).split(/:? /);
    part.hidden = !values.includes(String(data.get(name)));
  }
  return Array.from(data, ([name, value]) => [name, String(value)]);
}

function excerpt(text: string, position: number): HTMLElement {
  const [start, end] = [Math.max(0, position - CONTEXT), position + 1 + CONTEXT];
  const [culprit = " "] = text.slice(position);
  return element(
    "code",
    {},
    (start > 0 ? "…" : "") + text.slice(start, position),
    element("mark", {}, culprit),
    text.slice(position + culprit.length, end) + (end < text.length ? "…" : ""),
  );
}

/** Shows a fault beneath its field, or beneath the form if it has none, in place of the last. */
export function showFault(form: HTMLFormElement, fault: Fault | undefined): void {
  form.querySelector(".fault")?.remove();
  form.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  if (fault === undefined) return;
  const alert = element("p", { className: "fault", role: "alert" }, fault.message);
  const field = form.querySelector<HTMLInputElement>(`[name="${fault.field}"]`);
  field?.setAttribute("aria-invalid", "true");
  if (field && fault.position !== undefined) alert.append(excerpt(field.value, fault.position));
  (field?.closest("fieldset") ?? form).append(alert);
}
