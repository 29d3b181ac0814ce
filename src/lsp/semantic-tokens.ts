import {
  type SemanticTokens,
  SemanticTokensBuilder,
  type SemanticTokensLegend,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type HighlightClass, tokenize } from "../../grammar/index.ts";

/** Only the protocol's standard types, which every theme has a colour for. */
const TYPES: Readonly<Record<HighlightClass, string | undefined>> = {
  keyword: "keyword",
  operator: "operator",
  kind: "type",
  clause: "keyword",
  test: "property",
  action: "function",
  modifier: "keyword",
  value: "enumMember",
  unit: "number",
  comment: "comment",
  string: "string",
  regex: "regexp",
  number: "number",
  date: "number",
  path: "string",
  name: "variable",
  parameter: "parameter",
  field: "macro",
  punctuation: undefined,
  invalid: undefined,
};

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: [...new Set(Object.values(TYPES).flatMap((type) => type ?? []))],
  tokenModifiers: [],
};

/** Colours from the lexer itself, for editors that do not read a TextMate grammar. */
export function semanticTokens(document: TextDocument): SemanticTokens {
  const source = document.getText();
  const builder = new SemanticTokensBuilder();
  for (const { start, end, class: kind } of tokenize(source)) {
    const type = TYPES[kind];
    if (!type) continue;
    // A token may not run over a line's end, and a string can.
    for (const { 0: text, index } of source.slice(start, end).matchAll(/[^\r\n]+/g)) {
      const { line, character } = document.positionAt(start + index);
      builder.push(line, character, text.length, LEGEND.tokenTypes.indexOf(type), 0);
    }
  }
  return builder.build();
}
