import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionParams,
  MarkupKind,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type Completion, completionsAt } from "../../grammar/index.ts";
import { rangeOf } from "./ranges.ts";

export const TRIGGER_CHARACTERS = ["$", "{"];

const KINDS: Readonly<Record<Completion["category"], CompletionItemKind>> = {
  keyword: CompletionItemKind.Keyword,
  operator: CompletionItemKind.Operator,
  kind: CompletionItemKind.Class,
  clause: CompletionItemKind.Keyword,
  test: CompletionItemKind.Property,
  action: CompletionItemKind.Function,
  modifier: CompletionItemKind.Keyword,
  value: CompletionItemKind.EnumMember,
  unit: CompletionItemKind.Unit,
  name: CompletionItemKind.Constant,
  parameter: CompletionItemKind.Variable,
  field: CompletionItemKind.Field,
};

export function complete(
  document: TextDocument,
  { position, context }: CompletionParams,
): CompletionItem[] {
  // A list that opened by itself at the `{` of a block would swallow the Enter that follows.
  const isWanted = ({ category }: Completion): boolean =>
    !context?.triggerCharacter || category === "field" || category === "parameter";
  return completionsAt(document.getText(), document.offsetAt(position))
    .filter(isWanted)
    .map(({ label, category, explanation, span }) => ({
      label,
      kind: KINDS[category],
      detail: category,
      documentation: { kind: MarkupKind.Markdown, value: explanation },
      textEdit: { range: rangeOf(document, span), newText: label },
    }));
}
