import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import { FIELD_NAMES, type Span } from "../ir/index.ts";
import { spellingsIn, spellingWords } from "../spellings/index.ts";
import { lex } from "../syntax/lexer.ts";
import * as t from "../syntax/tokens.ts";
import { entryOf, type WordCategory } from "../syntax/vocabulary.ts";

export type HighlightClass =
  | WordCategory
  | "comment"
  | "string"
  | "regex"
  | "number"
  | "date"
  | "path"
  | "name"
  | "parameter"
  | "field"
  | "punctuation"
  | "invalid";

export interface Highlight extends Span {
  readonly class: HighlightClass;
}

const CLASSES = new Map<TokenType, HighlightClass>([
  [t.Comment, "comment"],
  [t.Unclosed, "string"],
  [t.Regex, "regex"],
  [t.UnclosedRegex, "regex"],
  [t.Numeral, "number"],
  [t.Calendar, "date"],
  [t.Bare, "path"],
  [t.Identifier, "name"],
  [t.Variable, "parameter"],
  ...[t.Operator, t.Equals, t.Sign].map((type) => [type, "operator"] as const),
  ...[t.Comma, t.OpenParen, t.CloseParen, t.OpenBrace, t.CloseBrace].map(
    (type) => [type, "punctuation"] as const,
  ),
]);

/** Whether a string at this index has fields. */
export function isTemplateAt(tokens: readonly IToken[], index: number): boolean {
  const before = [index - 2, index - 1].map((at) => t.keywordOf(tokens[at])).join(" ");
  return / (?:print0?|write|run|shell|succeeds|exists)$|^(?:move|copy) to$/.test(before);
}

/**
 * The source in coloured stretches, in order and without overlaps; blanks are left out. A string is
 * cut around its parameters and fields. Works on any text.
 */
export function tokenize(source: string): Highlight[] {
  const { tokens, comments } = lex(source);
  const names = new Set<string>();
  const phrases = spellingsIn(source).map(({ span }) => span);
  const isInPhrase = ({ startOffset }: IToken): boolean => {
    while ((phrases[0]?.end ?? Infinity) <= startOffset) phrases.shift();
    return (phrases[0]?.start ?? Infinity) <= startOffset;
  };
  let isInStarts = false;
  const highlights = tokens.flatMap((token, index): Highlight[] => {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    const after = t.keywordOf(previous);
    const wantsStart =
      (after === "in" && t.keywordOf(token) !== "parallel" && !isInPhrase(token)) ||
      (isInStarts && previous?.tokenType === t.Comma);
    if (token.tokenType !== t.Comma) isInStarts = wantsStart;
    if (token.tokenType === t.Quoted) return stringPieces(token, isTemplateAt(tokens, index));

    const isDeclared = (after === "let" || after === "query") && tokenMatcher(token, t.Name);
    if (isDeclared && after === "let") names.add(token.image);
    const standsAlone = !next || tokenMatcher(next, t.Boundary);
    const kind =
      wantsStart && tokenMatcher(token, t.BarePath)
        ? "path"
        : isDeclared || (standsAlone && names.has(token.image))
          ? "name"
          : (spellingWords().get(token.image.toLowerCase()) ?? classOf(token));
    return [{ ...t.spanOf(token), class: kind }];
  });
  const remarks = comments.map((token) => ({ ...t.spanOf(token), class: classOf(token) }));
  return [...highlights, ...remarks].sort((a, b) => a.start - b.start);
}

function classOf(token: IToken): HighlightClass {
  return CLASSES.get(token.tokenType) ?? entryOf(t.keywordOf(token))?.category ?? "invalid";
}

function stringPieces({ image, startOffset }: IToken, hasFields: boolean): Highlight[] {
  const pieces: Highlight[] = [];
  const add = (to: number, kind: HighlightClass): void => {
    const [start, end] = [pieces.at(-1)?.end ?? startOffset, startOffset + to];
    if (end > start) pieces.push({ start, end, class: kind });
  };
  const marks = /\\["\\]|\\\$\{?|\$[a-z_]\w*|\$\{\w*\}?|\{\{|\{(\w+)(?::[^{}]*)?\}/gi;
  for (const { 0: text, 1: word, index } of image.matchAll(marks)) {
    const isParameter = image.startsWith('"') && text.startsWith("$");
    const isField = hasFields && [...FIELD_NAMES, "paths"].includes(word?.toLowerCase() ?? "");
    if (!isParameter && !isField) continue;
    add(index, "string");
    add(index + text.length, isField ? "field" : "parameter");
  }
  add(image.length, "string");
  return pieces;
}
