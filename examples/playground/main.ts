import { find } from "./page/dom.js";
import { mountPanel } from "./page/panel.js";
import { mountTabs } from "./page/tabs.js";
import { mountTransformForm } from "./page/transform-form.js";

mountTransformForm(find(document, "#inversion form"));
// A tab starts its worker when it is first shown.
mountTabs(find(document, "[role=tablist]"), (panel) => {
  if (panel.dataset.state === undefined) mountPanel(panel);
});
