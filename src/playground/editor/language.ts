// Highlighting and completion, from the compiler's own lexer and parser.
import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { EditorState, type Extension } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { completionsAt, tokenize } from "../../../grammar/index.ts";
import { classFor, LONGEST_COLOURED, prose } from "../code.ts";
import { element } from "../dom.ts";

function highlight({ doc }: EditorState): DecorationSet {
  const highlights = tokenize(doc.sliceString(0, LONGEST_COLOURED));
  return Decoration.set(
    highlights.map(({ start, end, class: kind }) =>
      Decoration.mark({ class: classFor(kind) }).range(start, end),
    ),
  );
}

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const offers = completionsAt(state.doc.toString(), pos);
  const from = offers[0]?.span.start ?? pos;
  const typed = state.sliceDoc(from, pos).toLowerCase();
  const fitting = offers.filter(({ label }) => label.toLowerCase().startsWith(typed));
  // Between words, and after a whole one, Enter must stay a line break.
  const isUnwanted =
    typed === ""
      ? fitting.some(({ category }) => category !== "field" && category !== "parameter") ||
        !/[{$]/.test(state.sliceDoc(pos - 1, pos))
      : fitting.some(({ label }) => label.toLowerCase() === typed);
  if (isUnwanted && !explicit) return null;
  const options = fitting.map(({ label, category, explanation }) => ({
    label,
    detail: category,
    info: () => element("div", "", ...prose(explanation)),
  }));
  return { from, options, filter: false };
}

export const findcLanguage: Extension = [
  EditorView.decorations.compute(["doc"], highlight),
  autocompletion({ override: [complete], icons: false }),
  EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
];
