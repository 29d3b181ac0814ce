import { Lexer, createTokenInstance, type IToken, type TokenType } from "chevrotain";
import {
  ALL_TOKENS,
  Bare,
  Comma,
  Numeral,
  Sign,
  Variable,
  keywordOf,
  typeOfWord,
} from "./tokens.ts";

export interface Lexed {
  readonly tokens: IToken[];
  readonly comments: IToken[];
}

let lexer: Lexer | undefined;

function makeToken(type: TokenType, image: string, offset: number): IToken {
  return createTokenInstance(type, image, offset, NaN, NaN, NaN, NaN, NaN);
}

/** Never fails: what is not part of the language becomes a token that no rule accepts. */
export function lex(source: string): Lexed {
  // Safe mode skips an analysis of the patterns that costs more than a query takes to lex.
  lexer ??= new Lexer(ALL_TOKENS, {
    positionTracking: "onlyOffset",
    safeMode: true,
    skipValidations: true,
  });
  const { tokens: found, groups } = lexer.tokenize(source);
  const tokens: IToken[] = [];
  for (const token of found) {
    if (token.tokenType === Bare) tokens.push(...classify(token, tokens.at(-1)));
    else tokens.push(token);
  }
  return { tokens, comments: groups.comments ?? [] };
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
  if (/^[a-z_\x80-\uffff][\w\x80-\uffff-]*$/i.test(image))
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
