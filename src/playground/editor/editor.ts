import { acceptCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Diagnostic as Mark, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Diagnostic, Fix } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { element } from "../dom.ts";
import { fixLabel, messageText } from "../panels/messages.ts";
import { findcLanguage } from "./language.ts";

export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, text: string, onChange: () => void) {
    this.#view = new EditorView({
      parent,
      doc: text,
      extensions: [
        findcLanguage,
        lineNumbers(),
        highlightSpecialChars({ addSpecialChars: /[\u202a-\u202e\u2066-\u2069]/ }),
        history(),
        placeholder('files where "*.c"'),
        EditorView.lineWrapping,
        // The tab index tells checkers that the scrolling area around it can be reached.
        EditorView.contentAttributes.of({ "aria-label": "Query", tabindex: "0" }),
        keymap.of([
          // With no list open this declines, and Tab moves on as anywhere else.
          { key: "Tab", run: acceptCompletion },
          { key: "F8", run: nextDiagnostic },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** One undo brings the old text back. */
  replaceAll(text: string): void {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      annotations: isolateHistory.of("full"),
      scrollIntoView: this.#view.hasFocus,
    });
  }

  focus(): void {
    this.#view.focus();
    this.#view.dom.scrollIntoView({ block: "nearest" });
  }

  /** Selects a span of `source`, unless the text has changed since. */
  select(source: string, { start, end }: Span): void {
    if (source !== this.text) return;
    this.#view.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
    this.focus();
  }

  /** Makes a fix to `source`, unless the text has changed since. */
  applyFix(source: string, { span, replacement }: Fix): void {
    if (source !== this.text) return;
    const insert = this.#view.state.toText(replacement);
    this.#view.dispatch({
      changes: { from: span.start, to: span.end, insert },
      selection: { anchor: span.start + insert.length },
      annotations: isolateHistory.of("full"),
    });
    this.focus();
  }

  /** Underlines what was found in `source`, unless the text has changed since. */
  underline(source: string, diagnostics: readonly Diagnostic[]): void {
    if (source !== this.text) return;
    const marks = diagnostics
      .filter(({ span }) => span.end > 0)
      .map((diagnostic) => this.#markFor(source, diagnostic));
    // The list of problems takes room from the editor, which must not lose sight of its cursor.
    const scrollIntoView = this.#view.hasFocus;
    this.#view.dispatch(setDiagnostics(this.#view.state, marks), { scrollIntoView });
  }

  #markFor(source: string, diagnostic: Diagnostic): Mark {
    const { span, severity, message, fix } = diagnostic;
    return {
      from: span.start,
      to: span.end,
      severity,
      message,
      renderMessage: () => element("div", "", ...messageText(diagnostic)),
      actions: fix && [{ name: fixLabel(source, fix), apply: () => this.applyFix(source, fix) }],
    };
  }
}
