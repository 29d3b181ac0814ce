import { languageOf } from "../compile.ts";
import type { Prepared } from "../prepare.ts";
import { type Analysis, analyze, outputFor, refuses } from "./compiler.ts";
import { debounced, fill, part, TYPING_PAUSE } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import type { Shared, Style } from "./link.ts";
import { describeAll } from "./panels/messages.ts";
import { OutputPanel } from "./panels/output.ts";
import { showSteps } from "./panels/steps.ts";
import { TargetTabs } from "./panels/tabs.ts";
import { TARGETS } from "./targets.ts";

const isBlank = (source: string): boolean => source.trim() === "";

/** Keeps the panels in step with the editor and the chosen target. */
export class Workbench {
  readonly editor: Editor;
  readonly #tabs: TargetTabs;
  readonly #output: OutputPanel;
  readonly #plain = part("plain", HTMLInputElement);
  #analysis: Analysis | undefined;
  #code: Promise<string | undefined> = Promise.resolve(undefined);

  /** `onChange` hears of each new query or style. */
  constructor({ query, ...style }: Shared, onChange: () => void) {
    const update = (): void => {
      this.#update();
      onChange();
    };
    this.editor = new Editor(part("editor", HTMLElement), query, debounced(TYPING_PAUSE, update));
    this.#output = new OutputPanel(this.editor);
    this.#tabs = new TargetTabs(update);
    this.#plain.addEventListener("change", update);
    this.#show(style);
  }

  get shared(): Shared {
    return { query: this.editor.text, target: this.#tabs.selected, plain: this.#plain.checked };
  }

  load(query: string, style: Style = this.shared): void {
    this.editor.replaceAll(query);
    this.#show(style);
  }

  #show({ target, plain }: Style): void {
    this.#tabs.select(target);
    this.#plain.checked = plain;
    this.#update();
  }

  /** The code for the text as it is now, even just after a keystroke. */
  code(): Promise<string | undefined> {
    if (this.#analysis?.source !== this.editor.text) this.#update();
    return this.#code;
  }

  #update(): void {
    const source = this.editor.text;
    if (this.#analysis?.source !== source) {
      this.#analysis = analyze(source);
      this.#showAnalysis(this.#analysis);
    }
    this.#plain.disabled = languageOf(this.#tabs.selected) !== undefined;
    this.#code = this.#showOutput(this.#analysis, this.shared);
  }

  #showAnalysis({ source, prepared, diagnostics }: Analysis): void {
    const problems = isBlank(source) ? [] : diagnostics;
    fill(part("problems", HTMLElement), describeAll(problems, source, this.editor));
    showSteps(prepared, isBlank(source));
    if (prepared) void this.#markRefusals(source, prepared);
    else for (const { name } of TARGETS) this.#tabs.markRefusal(name, false);
  }

  async #showOutput(analysis: Analysis, style: Style): Promise<string | undefined> {
    const { target } = style;
    const { source, prepared, diagnostics } = analysis;
    const output = prepared && (await outputFor(source, prepared, style));
    if (analysis !== this.#analysis || target !== this.#tabs.selected) return undefined;
    if (output) this.#output.show(source, target, output);
    else this.#output.showBroken(target, isBlank(source));
    this.editor.underline(source, [...diagnostics, ...(output?.diagnostics ?? [])]);
    return output?.code;
  }

  /** One target at a time, so that typing never waits for them all. */
  async #markRefusals(source: string, prepared: Prepared): Promise<void> {
    for (const { name } of TARGETS) {
      await new Promise((resolve) => window.setTimeout(resolve));
      if (prepared !== this.#analysis?.prepared) return;
      this.#tabs.markRefusal(name, refuses(source, prepared, name));
    }
  }
}
