import { warning } from "../../../grammar/diagnostics.ts";
import { isField, joinLiterals } from "../../../grammar/ir/index.ts";
import type { Field, FieldName, FileType, Template } from "../../../grammar/ir/index.ts";
import { accepts, has } from "../../../targets/dialects/index.ts";
import type { Word } from "../syntax/types.ts";
import { refuse, refuseUnknown, reject } from "./failures.ts";
import { textOf, type Reader } from "./reader.ts";

export const TYPE_LETTERS: ReadonlyMap<string, FileType> = new Map([
  ["f", "file"],
  ["d", "directory"],
  ["l", "link"],
  ["p", "pipe"],
  ["s", "socket"],
  ["b", "block"],
  ["c", "character"],
]);

const FIELDS: Readonly<Record<string, FieldName>> = {
  p: "path",
  f: "name",
  h: "parent",
  P: "relative",
  H: "start",
  d: "depth",
  y: "type",
  s: "size",
  b: "blocks",
  m: "mode",
  M: "permissions",
  u: "owner",
  g: "group",
  U: "uid",
  G: "gid",
  i: "inode",
  n: "hardlinks",
  l: "target",
};
const TIMES: Readonly<Record<string, FieldName>> = { t: "modified", a: "accessed", c: "changed" };

/** GNU find follows seconds with ten digits, the last of them always 0. */
const FRACTION = ".%N0";
const CTIME = `%a %b %e %H:%M:%S${FRACTION} %Y`;
const TIME_FORMATS: Readonly<Record<string, string>> = {
  "@": `%s${FRACTION}`,
  "+": `%Y-%m-%d+%H:%M:%S${FRACTION}`,
  S: `%S${FRACTION}`,
  T: `%H:%M:%S${FRACTION}`,
  X: `%H:%M:%S${FRACTION}`,
  c: "%a %b %e %H:%M:%S %Y",
  r: "%I:%M:%S %p",
  x: "%m/%d/%y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  R: "%H:%M",
  h: "%b",
};
/** The precision that cuts each of those just before its fraction. */
const WHOLE_SECONDS: Readonly<Record<string, number>> = { "@": 10, "+": 19, S: 2, T: 8, X: 8 };

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
};
const TOKEN = /\\([0-7]{1,3}|.)|%([-+ #0]*)(\d*)(\.\d*)?([ABCT].|.|$)|[^\\%]+|\\/gsu;

/** The format of `-printf`. `followedType` is what `%Y` prints. */
export function readPrintf(word: Word, reader: Reader, followedType: string): Template {
  const text = textOf(word, "text", reader);
  if (text.length === 1 && typeof text[0] !== "string") refuseUnknown("holds a format", word);
  const parts: Template[number][] = [];
  for (const piece of text) {
    if (typeof piece !== "string") {
      const message = "a % or \\ in this value is now printed as it is";
      reader.warn(warning("value-in-format", message, piece.span));
      parts.push(piece);
      continue;
    }
    for (const [token, escape, flags = "", width = "", precision, letters] of piece.matchAll(
      TOKEN,
    )) {
      assertKnown(token, word, reader);
      if (escape === "c") return mergeTimes(parts);
      if (escape) parts.push(escaped(escape, word));
      else if (letters === undefined) parts.push(token);
      else if (token === "%Y") parts.push(followedType);
      else parts.push(...directive({ token, flags, width, precision, letters }, word));
      if (letters === "h") warnOfRoot(word, reader);
      if (letters === "H") parts.push(slashAfterStart(token, reader));
    }
  }
  return mergeTimes(parts);
}

function assertKnown(token: string, word: Word, { system }: Reader): void {
  if (has(system, "-printf in full") || !/^[%\\]/.test(token)) return;
  if (!accepts(system, "printf", token))
    reject(`-printf does not know ${token} as GNU's does`, word);
}

function warnOfRoot({ span }: Word, { find, warn }: Reader): void {
  const message = "for / and the entries right below it, %h was empty and is now /";
  if (find.starts.some(({ value }) => /^\/+$/.test(value ?? "")))
    warn(warning("root-parent", message, span));
}

/** `%H` is the start path as it was written, and `{start}` has no trailing slash. */
function slashAfterStart(token: string, { find }: Reader): string {
  const slashed = find.starts.find(({ source, value }) => value !== "/" && /\/["']?$/.test(source));
  if (!slashed) return "";
  if (find.starts.length > 1 || token !== "%H")
    refuse(`${token} cannot keep the slash that ends this start path`, slashed);
  return /\/+(?=["']?$)/.exec(slashed.source)?.[0] ?? "";
}

function escaped(escape: string, word: Word): string {
  if (!/^[0-7]/.test(escape)) return ESCAPES[escape] ?? `\\${escape}`;
  const code = parseInt(escape, 8);
  if (code > 127) refuse(`\\${escape} is a byte, not a character`, word, "write the character");
  return String.fromCharCode(code);
}

interface Directive {
  readonly token: string;
  readonly flags: string;
  readonly width: string;
  readonly precision: string | undefined;
  readonly letters: string;
}

function directive({ token, flags, width, precision, letters }: Directive, word: Word): Template {
  const { span } = word;
  const unsupported = (): never => refuse(`-printf's ${token} has no other spelling`, word);
  if (letters === "") reject("a -printf format cannot end in %", word);
  if (letters === "%") return ["%"];
  const [letter = "", kind] = letters;
  const time = TIMES[kind ? letter.toLowerCase() : letter];
  if (time) {
    const isCut = Number(precision?.slice(1)) === WHOLE_SECONDS[kind ?? ""];
    if (width || (precision && !isCut)) unsupported();
    const format = kind ? (TIME_FORMATS[kind] ?? `%${kind}`) : CTIME;
    return [{ kind: "field", name: time, format: format.replace(isCut ? FRACTION : "", ""), span }];
  }
  const name = FIELDS[letter];
  if (!name) return /[BDFkSYZ]/.test(letter) ? unsupported() : [token];
  const field: Field = { kind: "field", name, span };
  if (token === "%#m") return ["0", field];
  // Only these two are printed as numbers, so only they heed the other flags.
  if (precision || (/[md]/.test(letter) && /[^-]/.test(flags))) unsupported();
  return [width ? { ...field, width: Number(width) * (flags.includes("-") ? -1 : 1) } : field];
}

/** `%TY-%Tm-%Td` is one time with one format. */
function mergeTimes(parts: Template): Template {
  const merged: Template[number][] = [];
  for (const part of joinLiterals(parts)) {
    const last = merged.at(-1);
    const joint = typeof last === "string" && /^[-/:. +_T]{1,2}$/.test(last) ? last : "";
    const before = merged.at(joint ? -2 : -1);
    if (isTime(part) && isTime(before) && before.name === part.name) {
      const format = before.format + joint + part.format;
      merged.splice(joint ? -2 : -1, 2, { ...part, format });
    } else merged.push(part);
  }
  return merged;
}

function isTime(part: Template[number] | undefined): part is Field & { format: string } {
  return isField(part) && part.format !== undefined;
}
