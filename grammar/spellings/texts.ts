// Readers of names, patterns and other text, with or without quotes.
import { escapeText, quote } from "../literals/strings.ts";
import { closest } from "../messages.ts";
import * as t from "../syntax/tokens.ts";
import { FLAGS } from "../syntax/words.ts";
import type { Cursor } from "./cursor.ts";
import { elementsOf } from "./phrases.ts";
import { SPELLINGS } from "./table.ts";

export type Reader = (cursor: Cursor) => string | undefined;

let phraseWords: ReadonlySet<string> | undefined;

/** `exclude larger than 1 MB` names no file `larger`, though `exclude dir` may name one. */
function isPhraseWord(word: string): boolean {
  phraseWords ??= new Set(
    SPELLINGS.filter(({ place }) => place === "test" || place === "clause")
      .flatMap(elementsOf)
      .flatMap(({ choices }) => choices),
  );
  return word.length > 1 && phraseWords.has(word.toLowerCase());
}

/** Text without quotes. With a wildcard it is only a guess, since a shell may have been at it. */
export function bareWord(cursor: Cursor): string | undefined {
  if (!cursor.sees(t.Identifier, t.Bare, t.Numeral, t.Wildcard)) return undefined;
  const word = cursor.takeRun();
  if (isPhraseWord(word) || /^-|["'$\ufffc]/.test(word)) return undefined;
  return /^[\p{L}\p{M}\w./~@+-]+$/u.test(word) ? word : cursor.guess(word);
}

export const text: Reader = (cursor) => {
  const written = cursor.take(t.Quoted, t.Variable);
  const word = written === undefined ? bareWord(cursor) : undefined;
  return word === undefined ? written : quote(word);
};

/** The text as it would stand between double quotes. */
export const body: Reader = (cursor) => {
  const written = text(cursor);
  if (written === undefined || written === t.HOLE) return written;
  if (written.startsWith("$")) return `\${${written.replace(/\W/g, "")}}`;
  const inner = written.slice(1, -1);
  return written.startsWith("'") ? escapeText(inner) : inner;
};

/** Makes each sign of a pattern stand for itself. Escapes and parameters stay. */
const literally = (inner: string, signs = "*?[{"): string =>
  inner.replace(/\\["\\$]|\$\{\w+\}|[*?[{,}]/g, (found) =>
    found.length === 1 && signs.includes(found) ? `[${found}]` : found,
  );

export const part: Reader = (cursor) => {
  const inner = body(cursor);
  return inner ? literally(inner) : undefined;
};

/** A `*` stops at a `/`, so a part of a path takes `**` on each side where more may come. */
export const pathPattern =
  (before: boolean, after: boolean): Reader =>
  (cursor) => {
    const inner = part(cursor);
    if (inner === undefined) return undefined;
    const head = inner.startsWith("/") ? "**" : "**/*";
    const tail = inner.endsWith("/") ? "**" : "*{,/**}";
    return `"${before ? head : ""}${inner}${after ? tail : ""}"`;
  };

export const extension: Reader = (cursor) => {
  const inner = body(cursor)?.replace(/^\*?\./, "");
  return inner ? literally(inner, "*?[{,}") : undefined;
};

/** `"js,ts"`, `"js|ts"` and `"{js,ts}"` are hardly one extension. */
export const extensionsInOne: Reader = (cursor) => {
  const [, listed] = /^(?:\*?\.)?\{?(\w+(?:[,|] ?\.?\w+)+)\}?$/.exec(body(cursor) ?? "") ?? [];
  return listed && alternatives(listed.split(/\W+/));
};

export function listOf(cursor: Cursor, read: Reader, ...separators: string[]): string[] {
  const items: string[] = [];
  const another: Reader = () => (cursor.takeWord(...separators) ? read(cursor) : undefined);
  for (let item = cursor.attempt(read); item !== undefined; item = cursor.attempt(another))
    items.push(item);
  return items;
}

export const alternatives = (items: readonly string[]): string | undefined =>
  items.length > 1 ? `{${items.join(",")}}` : items[0];

/** `["c", "h"]`, which the lexer takes for a pattern and other things. */
function squareList(cursor: Cursor, read: Reader): string | undefined {
  const start = cursor.next?.startOffset ?? 0;
  const [whole, inner] = /^\[([^\]]+)\]/.exec(cursor.input.source.slice(start, start + 1024)) ?? [];
  if (!whole || !inner) return undefined;
  while ((cursor.next?.startOffset ?? Infinity) < start + whole.length) cursor.index++;
  const within = cursor.over(inner);
  const items = listOf(within, read, ",");
  return within.next ? undefined : cursor.guess(alternatives(items));
}

/** A list in parentheses, as the alternatives of one pattern. */
export const bracketed =
  (read: Reader): Reader =>
  (cursor) => {
    if (cursor.next?.image.startsWith("[")) return squareList(cursor, read);
    const isOpen = cursor.take(t.OpenParen) !== undefined;
    const items = listOf(cursor, read, ",");
    return isOpen && !cursor.take(t.CloseParen) ? undefined : alternatives(items);
  };

// prettier-ignore
export const EXTENSIONS = [
  "c", "h", "cpp", "js", "jsx", "ts", "tsx", "py", "rb", "rs", "go", "java", "php", "sh", "sql",
  "css", "html", "json", "yaml", "yml", "toml", "xml", "csv", "md", "txt", "log", "tmp", "bak",
  "pdf", "jpg", "jpeg", "png", "gif", "svg", "mp3", "mp4", "zip",
];

/** `".js"` as the pattern that it stands for. */
export const starred = (quoted: string): string | undefined =>
  EXTENSIONS.some((one) => quoted.slice(1, -1) === `.${one}`)
    ? quoted.replace(".", "*.")
    : undefined;

/** What `skip` leaves out. What may be meant as a test, a `let` name or a count is not taken. */
export const names: Reader = (cursor) => {
  const name: Reader = () => {
    const word = cursor.sees(t.Identifier) ? cursor.next?.image : undefined;
    const { input, index } = cursor;
    if (word && (input.hasItems || input.beginsTest(index) || closest(word, FLAGS)))
      return undefined;
    if (cursor.sees(t.Quoted, t.Variable)) return text(cursor);
    const bare = text(cursor);
    if (bare === undefined || /^"\d+"$/.test(bare)) return undefined;
    return starred(bare) ? cursor.guess(starred(bare)) : bare;
  };
  return listOf(cursor, name, ",").join(", ") || undefined;
};
