import { createTokenInstance, type IToken, type TokenType } from "chevrotain";
import { sharedParser } from "./parser.ts";
import {
  Bare,
  Comma,
  Comment,
  LEXEMES,
  PATTERNS,
  Space,
  Numeral,
  Sign,
  Variable,
  keywordOf,
  typeOfWord,
  type Pattern,
} from "./tokens.ts";

export interface Lexed {
  readonly tokens: IToken[];
  readonly comments: IToken[];
}

function makeToken(type: TokenType, image: string, offset: number): IToken {
  return createTokenInstance(type, image, offset, NaN, NaN, NaN, NaN, NaN);
}

function imageAt(
  source: string,
  offset: number,
  pattern: Pattern,
  before: IToken[],
): string | undefined {
  if (typeof pattern === "function") return pattern(source, offset, before);
  if (typeof pattern === "string") return source.startsWith(pattern, offset) ? pattern : undefined;
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0];
}

// Chevrotain's Lexer takes ten times as long to set up as a query takes to lex.
function tokenAt(source: string, offset: number, before: IToken[]): IToken {
  for (const type of LEXEMES) {
    const image = imageAt(source, offset, PATTERNS.get(type) ?? "", before);
    if (image) return makeToken(type, image, offset);
  }
  throw new Error("`Stray` must take any character");
}

/** Never fails: what is not part of the language becomes a token that no rule accepts. */
export function lex(source: string): Lexed {
  // Building the parser is what numbers the token types and links them to their categories.
  sharedParser();
  const [tokens, comments]: [IToken[], IToken[]] = [[], []];
  for (let offset = 0; offset < source.length;) {
    const token = tokenAt(source, offset, tokens);
    if (token.tokenType === Bare) tokens.push(...classify(token, tokens.at(-1)));
    else if (token.tokenType === Comment) comments.push(token);
    else if (token.tokenType !== Space) tokens.push(token);
    offset += token.image.length;
  }
  return { tokens, comments };
}

/** Tokens for text that mends a mistake. They sort just before the token at the offset. */
export function standIns(text: string, offset: number): IToken[] {
  const { tokens } = lex(text);
  return tokens.map(({ tokenType, image }, index) =>
    makeToken(tokenType, image, offset - 1 / (index + 2)),
  );
}

/** Whether an offset lies in a token of `standIns`, and so not in the source. */
export const isStandIn = (offset: number): boolean => !Number.isInteger(offset);

// Words are looked up, since a pattern for each keyword would make the lexer slow to build and run.
function classify(token: IToken, previous: IToken | undefined): IToken[] {
  const { image, startOffset } = token;
  if (/^[A-Za-z_\x80-\uffff][\w\x80-\uffff-]*$/.test(image))
    return [makeToken(typeOfWord(image), image, startOffset)];
  if (previous?.tokenType === Variable && /^[+-](?:\d|$)/.test(image)) {
    const sign = makeToken(Sign, image.charAt(0), startOffset);
    const rest = makeToken(Bare, image.slice(1), startOffset + 1);
    return rest.image ? [sign, ...classify(rest, sign)] : [sign];
  }
  const [, digits, unit] = /^(\d+(?:_\d+)*(?:\.\d+)?|\.\d+)([a-z]*)$/i.exec(image) ?? [];
  const isPath = keywordOf(previous) === "in" || previous?.tokenType === Comma;
  if (!digits || (unit && isPath)) return [token];
  const number = makeToken(Numeral, digits, startOffset);
  return unit ? [number, makeToken(typeOfWord(unit), unit, startOffset + digits.length)] : [number];
}
