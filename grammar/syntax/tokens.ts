import { createToken, type IToken, type TokenType } from "chevrotain";
import { FILE_TYPES, type Span } from "../ir/index.ts";
import * as words from "./words.ts";

/** Gives the text of a token that begins at the offset. A regex must be sticky. */
export type Pattern =
  string | RegExp | ((text: string, offset: number, before: IToken[]) => string | undefined);

export const PATTERNS = new Map<TokenType, Pattern>();

// `createToken` goes over a category's members again for each new one. Plain objects are linked up
// once, when the parser is built.
function abstract(name: string, label: string, ...categories: TokenType[]): TokenType {
  return { name, LABEL: label, CATEGORIES: categories };
}

function lexeme(
  name: string,
  label: string,
  pattern: Pattern,
  ...categories: TokenType[]
): TokenType {
  const type = abstract(name, label, ...categories);
  PATTERNS.set(type, pattern);
  return type;
}

/** Anything that may stand as a start path without quotes. */
export const BarePath = abstract("BarePath", "a path");
/** Any word that is not reserved. */
export const Name = abstract("Name", "a name");
/** The parser heeds categories only if it finds one that is linked up already. */
export const Identifier = createToken({
  name: "Identifier",
  label: "a name",
  categories: [Name, BarePath],
});
export const Numeral = abstract("Numeral", "a number", BarePath);
export const Sign = abstract("Sign", "`+` or `-`");
/** What may follow a whole test. */
export const Boundary = abstract("Boundary", "the end of a test");

const groups = new Map<TokenType, readonly words.Keyword[]>();

const categoriesOf = new Map<words.Keyword, TokenType[]>();

function group(name: string, label: string, members: readonly words.Keyword[]): TokenType {
  const type = abstract(name, label);
  groups.set(type, members);
  for (const word of members) categoriesOf.set(word, [...(categoriesOf.get(word) ?? []), type]);
  return type;
}

export const Kind = group("Kind", "`files`, `directories`, `links` or `entries`", words.KINDS);
export const Flag = group("Flag", "a test", words.FLAGS);
export const Subject = group("Subject", "a test", words.SUBJECTS);
export const Count = group("Count", "a test", words.COUNTS);
export const Stamp = group("Stamp", "a test", words.STAMPS);
export const Role = group("Role", "a test", ["owner", "group"]);
export const Relation = group("Relation", "`newer`, `older`", ["newer", "older"]);
export const Side = group("Side", "`since`, `before`", ["since", "before"]);
export const Followed = group("Followed", "`links` or `nothing`", ["links", "nothing"]);
export const Ignored = group("Ignored", "`case` or `normalization`", ["case", "normalization"]);
export const Direction = group("Direction", "`descending`", ["ascending", "descending"]);
export const SortKey = group("SortKey", "`path`, `name`, `size` or `modified`", words.SORT_KEYS);
export const NamedDay = group("NamedDay", "`today`, `yesterday`", words.keysOf(words.NAMED_DAYS));
export const SizeUnit = group("SizeUnit", "a unit of size", words.keysOf(words.SIZE_UNITS));
export const TimeUnit = group(
  "TimeUnit",
  "`seconds`, `minutes`, `hours`, `days` or `weeks`",
  words.keysOf(words.TIME_UNITS),
);
export const TypeName = group(
  "TypeName",
  "`file`, `directory`, `link`, `pipe`, `socket`, `block` or `character`",
  FILE_TYPES,
);

const keywords = new Map<string, TokenType>();

function defineKeyword(word: words.Keyword): TokenType {
  const among = (list: readonly string[]): boolean => list.includes(word);
  const beginsStatement = among(words.CLAUSES) || among(words.ACTIONS) || word === "when";
  const categories = categoriesOf.get(word) ?? [];
  if (!among(words.RESERVED)) categories.push(Name);
  if (!beginsStatement || among(words.ALSO_PATHS)) categories.push(BarePath);
  if (beginsStatement || among(words.KINDS) || (among(words.RESERVED) && word !== "not"))
    categories.push(Boundary);
  const type = abstract(`"${word}"`, `\`${word}\``, ...categories);
  groups.set(type, [word]);
  return type;
}

for (const word of words.KEYWORDS) keywords.set(word.toLowerCase(), defineKeyword(word));

/** The type of a word in any letter case: its keyword's, or `Identifier`. */
export const typeOfWord = (word: string): TokenType =>
  keywords.get(word.toLowerCase()) ?? Identifier;

export const keyword: (word: words.Keyword) => TokenType = typeOfWord;

/** The keywords that a token type stands for. */
export const keywordsOf = (type: TokenType): readonly words.Keyword[] => groups.get(type) ?? [];

/** The token's keyword, as it is properly spelled. */
export const keywordOf = (token: IToken | undefined): words.Keyword | undefined =>
  token && keywordsOf(token.tokenType)[0];

export const beginsItem = (token: IToken): boolean => /^(?:let|query)$/i.test(token.image);

/** Stands in the source for a value of the `find` template tag. */
export const HOLE = "\ufffc";

const BARE = String.raw`[\w.\-/~@+\u00c0-\u1fff\u2c00-\u2fff\u3001-\ufefe\uff00-\uffef]`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:\s*(?:Z|UTC|[+-]\d\d(?::?\d\d)?))?`;
const DATE = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:(?:T|\s+)${TIME})?(?!${BARE})`;
const REGEX = /\/(?:[^\\/[\r\n]|\\.|\[(?:[^\\\]\r\n]|\\.)*\])*\/[a-z]*/iy;

const BEFORE_A_REGEX =
  /^(?:match(?:es|ing)?|contain(?:s|ing)?|lines|replace|rename|regex|grep|~)$/i;

/** A slash begins a regex after a few words, and a path anywhere else. */
function whereRegexMayStand(pattern: RegExp): Pattern {
  return (text, offset, before) => {
    if (text[offset] !== "/") return undefined;
    if (!BEFORE_A_REGEX.test(before.at(-1)?.image ?? "")) return undefined;
    pattern.lastIndex = offset;
    return pattern.exec(text)?.[0];
  };
}

/** Spares most queries the time that compiling this long regex takes. */
function whereDateMayStand(pattern: RegExp): Pattern {
  return (text, offset) => {
    pattern.lastIndex = offset;
    return /^\d+[-/.]\d+[-/.]/.test(text.slice(offset, offset + 8))
      ? pattern.exec(text)?.[0]
      : undefined;
  };
}

export const Space = lexeme("Space", "", /[\s\u200b\u2060]+/y);
export const Comment = lexeme("Comment", "", /#[^\r\n]*/y);
export const Regex = lexeme("Regex", "a regex such as /^a.*z$/", whereRegexMayStand(REGEX));
export const Quoted = lexeme("Quoted", "a quoted string", /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*'/y);
export const Variable = lexeme(
  "Variable",
  "a `$parameter`",
  /\$[a-z_]\w*|\$\{[a-z_]\w*\}|\ufffc/iy,
);
export const Calendar = lexeme(
  "Calendar",
  "a date",
  whereDateMayStand(new RegExp(DATE, "iy")),
  BarePath,
);
export const Operator = lexeme("Operator", "`<`, `<=`, `=`, `!=`, `>=` or `>`", /[<>!]=|<(?!>)|>/y);
export const Equals = lexeme("Equals", "`=`", /=(?![=<>])/y, Operator);
export const Comma = lexeme("Comma", "`,`", ",", Boundary);
export const OpenParen = lexeme("OpenParen", "`(`", "(");
export const CloseParen = lexeme("CloseParen", "`)`", ")", Boundary);
export const OpenBrace = lexeme("OpenBrace", "`{`", "{", Boundary);
export const CloseBrace = lexeme("CloseBrace", "`}`", "}", Boundary);
/** The lexer then tells words and numbers from other paths. */
export const Bare = lexeme("Bare", "a path", new RegExp(`${BARE}+`, "y"), BarePath);

// No rule accepts these. They are tokens so that each mistake can be named.
export const Unclosed = lexeme("Unclosed", "", /["'][^]*/y);
export const UnclosedRegex = lexeme("UnclosedRegex", "", whereRegexMayStand(/.+/y));
export const Curly = lexeme("Curly", "", /[“”„«][^“”»"\r\n]*[“”»"]?|[‘’`][^‘’`'\r\n]*[‘’`']?/y);
export const Wildcard = lexeme(
  "Wildcard",
  "",
  new RegExp(String.raw`${BARE}*[*?[](?:\{[^\s{}]*\}|[^\s(),{}"'])*`, "y"),
);
export const Stray = lexeme("Stray", "", /&&|\|\||=[=<>]=?|<>|[\ud800-\udbff][\udc00-\udfff]|[^]/y);

/** In the order that the lexer tries them. */
// prettier-ignore
export const LEXEMES = [
  OpenParen, CloseParen, OpenBrace, CloseBrace, Comma, Space, Quoted, Regex, UnclosedRegex,
  Calendar, Wildcard, Bare, Operator, Equals, Variable, Comment, Unclosed, Curly, Stray,
];

export const ALL_TOKENS = [
  ...LEXEMES,
  BarePath,
  Name,
  Identifier,
  Numeral,
  Sign,
  Boundary,
  ...groups.keys(),
];

export function spanOf({ startOffset, image }: IToken): Span {
  return { start: startOffset, end: startOffset + image.length };
}
