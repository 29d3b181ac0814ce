import { button, part } from "../dom.ts";
import { TARGETS, targetNamed } from "../targets.ts";

const LAST = TARGETS.length - 1;

const MOVES: Readonly<Record<string, (index: number) => number>> = {
  ArrowLeft: (index) => (index === 0 ? LAST : index - 1),
  ArrowRight: (index) => (index === LAST ? 0 : index + 1),
  Home: () => 0,
  End: () => LAST,
};

/** A tab for each target. The list is one stop for Tab, and the arrow keys move within it. */
export class TargetTabs {
  readonly #tabs = new Map<string, HTMLElement>();
  #selected = "";

  constructor(onChoose: () => void) {
    const choose = (name: string): void => {
      this.select(name);
      this.#tabs.get(name)?.focus();
      onChoose();
    };
    for (const [index, { name }] of TARGETS.entries()) {
      const tab = button("", () => choose(name), name);
      tab.id = `tab-${name}`;
      tab.setAttribute("role", "tab");
      tab.setAttribute("aria-controls", "output");
      tab.addEventListener("keydown", (event) => {
        const next = TARGETS[MOVES[event.key]?.(index) ?? -1];
        if (!next || event.altKey || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        choose(next.name);
      });
      this.#tabs.set(name, tab);
    }
    part("targets", HTMLElement).append(...this.#tabs.values());
  }

  get selected(): string {
    return this.#selected;
  }

  select(target: string): void {
    this.#selected = target;
    for (const [name, tab] of this.#tabs) {
      tab.setAttribute("aria-selected", String(name === target));
      tab.tabIndex = name === target ? 0 : -1;
    }
    part("output", HTMLElement).setAttribute("aria-labelledby", `tab-${target}`);
    part("target-title", HTMLElement).textContent = targetNamed(target)?.title ?? "";
  }

  markRefusal(target: string, isRefused: boolean): void {
    const tab = this.#tabs.get(target);
    if (!tab) return;
    tab.classList.toggle("refused", isRefused);
    tab.title = isRefused ? "Cannot express this query" : "";
  }
}
