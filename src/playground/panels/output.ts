import type { Note } from "../../../targets/shell/index.ts";
import { languageOf } from "../../compile.ts";
import { coloured, excerpt, prose } from "../code.ts";
import type { Output } from "../compiler.ts";
import { element, fill, part } from "../dom.ts";
import { describeAll, type Editable } from "./messages.ts";

/** A note about more than this is about the search as a whole, and cites nothing. */
const LONGEST_CITED = 40;

function describeNote({ span, text }: Note, source: string): HTMLElement {
  const cited = source.slice(span.start, span.end);
  const isCited = cited !== "" && cited.length <= LONGEST_CITED && !cited.includes("\n");
  return element("li", "", isCited && element("code", "cited", excerpt(cited)), ...prose(text));
}

/** The code for the chosen target, with its warnings and notes, or its refusal. */
export class OutputPanel {
  readonly #panel = part("output", HTMLElement);
  readonly #code = part("code", HTMLElement);
  readonly #messages = part("output-messages", HTMLElement);
  readonly #notes = part("notes", HTMLElement);
  readonly #state = part("output-state", HTMLElement);
  readonly #editor: Editable;
  #target: string | undefined;

  constructor(editor: Editable) {
    this.#editor = editor;
  }

  show(source: string, target: string, { code, diagnostics, notes }: Output): void {
    const language = languageOf(target) ? "script" : "shell";
    fill(this.#code, code === undefined ? [] : coloured(code.trimEnd(), language));
    fill(this.#messages, describeAll(diagnostics, source, this.#editor));
    fill(
      part("note-list", HTMLElement),
      notes.map((note) => describeNote(note, source)),
    );
    this.#notes.hidden = notes.length === 0;
    this.#state.hidden = true;
    this.#panel.classList.remove("stale");
    this.#allowCopy(code !== undefined);
    if (target !== this.#target) {
      const isModule = language === "script" && diagnostics.length === 0;
      this.#panel.scrollTop = isModule ? this.#heightOfImports() : 0;
    }
    this.#target = target;
  }

  /** A module opens at its query, since its imports alone can fill the panel. */
  #heightOfImports(): number {
    const tokens = [...this.#code.querySelectorAll("span")];
    const first = tokens.find(({ textContent }) => textContent === "const");
    return first ? first.offsetTop - first.offsetHeight : 0;
  }

  /** The last code stays, faded, so that the panel does not flash at every half-typed word. */
  showBroken(target: string, isBlank: boolean): void {
    if (isBlank || target !== this.#target) {
      this.#code.replaceChildren();
      this.#notes.hidden = true;
    }
    this.#messages.replaceChildren();
    this.#state.textContent = isBlank
      ? "Write a query, or choose an example."
      : `The query has an error${this.#code.hasChildNodes() ? ", so this is out of date" : ""}.`;
    this.#state.hidden = false;
    this.#panel.classList.add("stale");
    this.#allowCopy(false);
  }

  #allowCopy(isAllowed: boolean): void {
    part("copy", HTMLButtonElement).disabled = !isAllowed;
  }
}
