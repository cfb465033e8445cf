import { find } from "./dom.js";

/** Makes a tab list answer to clicks and the arrow keys. `onShow` hears of each panel when it is shown. */
export function mountTabs(list: HTMLElement, onShow: (panel: HTMLElement) => void): void {
  const tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
  const panels = tabs.map((tab) => find(document, `#${tab.getAttribute("aria-controls")}`));
  const select = (index: number): void => {
    tabs.forEach((tab, k) => {
      tab.setAttribute("aria-selected", String(k === index));
      tab.tabIndex = k === index ? 0 : -1;
      panels[k].hidden = k !== index;
    });
    onShow(panels[index]);
  };
  tabs.forEach((tab, k) => {
    const targets: Record<string, number | undefined> = {
      ArrowLeft: (k + tabs.length - 1) % tabs.length,
      ArrowRight: (k + 1) % tabs.length,
      Home: 0,
      End: tabs.length - 1,
    };
    tab.addEventListener("click", () => select(k));
    tab.addEventListener("keydown", (event) => {
      const target = targets[event.key];
      if (target === undefined) return;
      event.preventDefault();
      tabs[target].focus();
      select(target);
    });
  });
  select(0);
}
