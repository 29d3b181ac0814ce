import type { TokenType } from "chevrotain";
import { FIELD_NAMES, FILE_TYPES } from "../ir/index.ts";
import { quote } from "../literals/strings.ts";
import { intendedWord, synonymOf } from "../syntax/synonyms.ts";
import * as t from "../syntax/tokens.ts";
import {
  CLAUSES,
  PERMISSIONS,
  SORT_KEYS,
  STAMPS,
  STATES,
  STEPS,
  SUBJECTS,
} from "../syntax/words.ts";
import type { Cursor } from "./cursor.ts";
import type { Element } from "./phrases.ts";
import { UNIT_SPELLINGS } from "./table.ts";
import * as texts from "./texts.ts";
import type { Reader } from "./texts.ts";

/** A part of a phrase that varies. */
export interface Slot {
  /** Gives the standard form of what it read. */
  readonly read: Reader;
  /** Something that it reads. */
  readonly sample: string;
}

const token =
  (...types: TokenType[]): Reader =>
  (cursor) =>
    cursor.take(...types);

const word =
  (choices: readonly string[]): Reader =>
  (cursor) =>
    cursor.takeWord(...choices);

const either =
  (...readers: Reader[]): Reader =>
  (cursor) =>
    readers.reduce<string | undefined>((found, read) => found ?? cursor.attempt(read), undefined);

/** Reads any of the words that are listed under a standard one. */
const synonym =
  (table: Readonly<Record<string, string>>): Reader =>
  (cursor) =>
    Object.entries(table).find(([, others]) => cursor.takeWord(...others.split(" ")))?.[0];

const guessing =
  (read: Reader): Reader =>
  (cursor) =>
    cursor.guess(read(cursor));

const andThen =
  (read: Reader, closer: string): Reader =>
  (cursor) => {
    const found = read(cursor);
    return cursor.takeWord(closer) && found;
  };

const number: Reader = (cursor) => {
  const from = cursor.index;
  if (cursor.take(t.Numeral)) return cursor.textFrom(from);
  if (!cursor.take(t.Variable)) return undefined;
  return cursor.take(t.Sign) && !cursor.take(t.Numeral) ? undefined : cursor.textFrom(from);
};

/** `1,000`, which the lexer takes for two numbers. */
const grouped: Reader = (cursor) => {
  const start = cursor.next?.startOffset ?? 0;
  const [found] =
    /^[1-9]\d{0,2}(?:,\d{3})+(?![\d,])/.exec(cursor.input.source.slice(start, start + 32)) ?? [];
  if (!found || !cursor.next) return undefined;
  cursor.index += found.split(",").length * 2 - 1;
  return found.replaceAll(",", "");
};

const sizeUnit = either(token(t.SizeUnit), synonym(UNIT_SPELLINGS.size));
const timeUnit = either(
  token(t.TimeUnit),
  synonym(UNIT_SPELLINGS.time),
  guessing(synonym({ minutes: "m" })),
);

const size: Reader = (cursor) => {
  const quoted = cursor.take(t.Quoted);
  if (quoted) {
    const within = cursor.over(quoted.slice(1, -1));
    const found = size(within);
    return within.next ? undefined : cursor.guess(found);
  }
  const [amount, unit] = [either(guessing(grouped), number)(cursor), sizeUnit(cursor)];
  if (amount === undefined || (!unit && cursor.sees(t.TimeUnit))) return undefined;
  return unit ? `${amount} ${unit}` : amount;
};

/** The lower end of `between 1 and 5 MB` has the unit of the upper. */
const range: Reader = (cursor) => {
  const [low, { index }] = [size(cursor), cursor];
  if (low === undefined || /\s[a-z]+$/i.test(low)) return low;
  const unit = cursor.takeWord("and") && number(cursor) && sizeUnit(cursor);
  cursor.index = index;
  return unit ? `${low} ${unit}` : low;
};

const UNITS = ["second", "minute", "hour", "day", "week"];
const DAYS = { month: 30, months: 30, mo: 30, year: 365, years: 365, y: 365 };

const age: Reader = (cursor) => {
  const amount = cursor.takeWord("a", "an", "one") ? "1" : number(cursor);
  if (amount === undefined) return undefined;
  const unit = timeUnit(cursor);
  if (unit) return `${amount} ${amount === "1" ? unit.replace(/s$/, "") : unit}`;
  const days = Number(amount) * (cursor.lookUp(DAYS) ?? NaN);
  return Number.isNaN(days) ? undefined : cursor.guess(`${days} days`);
};

/** A unit of time with no number, as in `last week`. */
const period: Reader = (cursor) => {
  cursor.takeWord("the");
  cursor.takeWord("this", "last", "past");
  const unit = cursor.takeWord(...UNITS);
  const days = unit ? undefined : cursor.lookUp({ month: DAYS.month, year: DAYS.year });
  return unit ? `1 ${unit}` : days === undefined ? undefined : `${days} days`;
};

const day = token(t.Calendar, t.NamedDay);

/** Without quotes, what may be a time is not taken for a file. */
const file: Reader = (cursor) =>
  /^(?:\d|(?:month|year|now)s?$)/i.test(cursor.next?.image ?? "") ? undefined : texts.text(cursor);

const who: Reader = (cursor) =>
  /^(?:me|myself)$/i.test(cursor.next?.image ?? "")
    ? undefined
    : either(token(t.Numeral), word(["unknown"]), texts.text)(cursor);

const TYPES = new Map<string, string>([
  ...FILE_TYPES.map((name) => [name, name] as const),
  ...Object.entries({ f: "file", d: "directory", dir: "directory", folder: "directory" }),
  ...Object.entries({ l: "link", symlink: "link" }),
]);

const type: Reader = (cursor) =>
  TYPES.get(cursor.take(t.Name, t.Quoted)?.toLowerCase().replace(/["']/g, "") ?? "");

const fields: Reader = (cursor) => {
  const field = either(
    word(FIELD_NAMES),
    synonym({ name: "names", size: "sizes", path: "paths" }),
    (cursor) => synonymOf(cursor.take(t.Name) ?? "", FIELD_NAMES),
  );
  const braced: Reader = () => cursor.takeWord("{") && andThen(field, "}")(cursor);
  const listed = texts.listOf(cursor, either(field, braced), ",", "and");
  return listed.length > 0 ? `"${listed.map((name) => `{${name}}`).join(" ")}"` : undefined;
};

/** The rest of the line, as it would follow `run`. */
const command: Reader = (cursor) => {
  const from = cursor.index;
  if (cursor.sees(t.Quoted, t.Variable)) return cursor.take(t.Quoted, t.Variable);
  if (!cursor.take(t.Identifier, t.Bare)) return undefined;
  const { source } = cursor.input;
  const lineEnd = `${source}\n`.indexOf("\n", cursor.spanFrom(from).start);
  while ((cursor.next?.startOffset ?? Infinity) < lineEnd) cursor.index++;
  const line = cursor.textFrom(from).replace(/\{\}\s*\+$/, "{paths}");
  return quote(line.replace(/\s*(?:\\?;|';')$/, ""));
};

const withPaths = (quoted: string): string => quoted.replace(/["']$/, " {paths}$&");

const LANGUAGES = {
  py: "python",
  js: "javascript",
  ts: "typescript",
  md: "markdown",
  rs: "rust",
  txt: "text",
  sh: "shell",
  rb: "ruby",
  log: "logs",
  tmp: "temp temporary",
};

const MEDIA = {
  "jpg,jpeg,png,gif,webp,heic": "image images photo photos picture pictures",
  "mp4,mov,mkv,avi,webm": "video videos",
};

/** A pattern that stands with no word before it: `*.js`, `.js`, `js` or `python`. */
const lonePattern: Reader = (cursor) => {
  const name = either(synonym(LANGUAGES), word(texts.EXTENSIONS))(cursor);
  if (name) return `"*.${name}"`;
  const media = synonym(MEDIA)(cursor);
  if (media) return `"*.{${media}}"`;
  if (!cursor.sees(t.Wildcard, t.Quoted, t.Bare)) return undefined;
  const pattern = texts.text(cursor);
  if (texts.EXTENSIONS.includes(pattern?.slice(1, -1) ?? "")) return pattern?.replace(/^./, "$&*.");
  return pattern && (texts.starred(pattern) ?? (/[*?]|\.\w/.test(pattern) ? pattern : undefined));
};

/** `src/*.js` as a start path and a pattern. */
const startAndPattern: Reader = (cursor) => {
  const written = cursor.sees(t.Wildcard) ? cursor.takeRun() : "";
  const [, start, rest = ""] = /^([^*?[]+)\/(.+)$/.exec(written) ?? [];
  if (!start) return written ? `. where ${quote(written)}` : undefined;
  const pattern = rest.replace(/^\*\*\/?(?=[^/]*$)/, "");
  return /^\*?$/.test(pattern) ? start : `${start} where ${quote(pattern)}`;
};

const matching =
  (form: RegExp, write: (found: string) => string | undefined): Reader =>
  (cursor) => {
    const [, found] = form.exec(cursor.next ? cursor.takeRun() : "") ?? [];
    return found === undefined ? undefined : write(found);
  };

/** A day of the calendar, and the next. */
const dayAfter: Reader = matching(/^["']?(\d{4}-\d\d-\d\d)["']?$/, (date) => {
  const next = new Date(Date.parse(date) + 86_400_000);
  return Number.isNaN(next.getTime()) ? undefined : `${date}\0${next.toISOString().slice(0, 10)}`;
});

const octalOf = (listed: string): string =>
  parseInt(listed.replace(/\w/g, "1").replaceAll("-", "0"), 2).toString(8).padStart(3, "0");

const lookahead =
  (holds: (cursor: Cursor) => boolean): Reader =>
  (cursor) =>
    holds(cursor) ? "" : undefined;

const changed =
  (read: Reader, change: (found: string) => string): Reader =>
  (cursor) => {
    const found = read(cursor);
    return found === undefined ? undefined : change(found);
  };

const OTHER_VERBS = ["sort", "head", "exec", "xargs", "remove", "rm"];

/** A word or a sign that only leads over to the next clause or step, as in `and then delete`. */
const joiner: Reader = (cursor) => {
  const from = cursor.index;
  cursor.takeWord("and", ",", "|");
  cursor.takeWord("then");
  const next = cursor.next?.image.toLowerCase() ?? "";
  const leadsOver = [...CLAUSES, ...STEPS, ...OTHER_VERBS].includes(next);
  return leadsOver && cursor.index > from ? "" : undefined;
};

const only =
  (read: Reader, holds: (found: string) => boolean): Reader =>
  (cursor) => {
    const found = read(cursor);
    return found !== undefined && holds(found) ? found : undefined;
  };

const quotedRegex = changed(
  only(token(t.Quoted), (found) => /^.\^|\$.$|\.[*+]|[\\|(]/.test(found)),
  (found) => `/${found.slice(1, -1).replaceAll("\\\\", "\\").replace(/\\?\//g, "\\/")}/`,
);

const regexFor = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** `.jpeg` or `*.jpeg`, as the regex for the end of a name. */
const suffix = changed(
  only(texts.body, (found) => /^\*?\.[\w.]+$/.test(found)),
  (found) => `/${regexFor(found.replace("*", ""))}$/`,
);

/** Text with no wildcard, escape or parameter, without its quotes. */
const plain = only(texts.body, (found) => /^[^*?[{\\$\ufffc]+$/.test(found));

/** A start path that is not a slip for what follows `from`, nor for `delete`. */
const start = only(
  texts.text,
  (found) => !intendedWord(found.slice(1, -1), ["git", "locate", "delete"]),
);

const extension: Reader = (cursor) => {
  const several = cursor.attempt(texts.extensionsInOne);
  return several ? cursor.guess(several) : texts.extension(cursor);
};

const folder = changed(
  only(texts.text, (found) => found.length > 2),
  (path) => path.replace(/\/?(["'])$/, "/$1"),
);

const STANDARD_TIME =
  /^(?:(?:within|more than) [\d$\ufffc]|(?:since|before) (?!last|this)|(?:new|old)er than \D)/i;

/** In English, a file that `changed today` was modified. Only the standard tests mean its status. */
const stampWord: Reader = (cursor) => {
  const found = cursor.takeWord(...STAMPS);
  const isEnglish = found === "changed" && !STANDARD_TIME.test(cursor.ahead(3));
  return isEnglish ? cursor.guess("modified", "ambiguous") : found;
};

const stamp = either(
  stampWord,
  guessing(synonym({ modified: "mtime updated edited date", accessed: "atime", changed: "ctime" })),
);

/** Whether the words that come next say what to look for, and not where. */
const namesKind = (cursor: Cursor): boolean => /^(?:all )?(?:\S+ )?files?\b/i.test(cursor.ahead(3));

const slots = (table: Record<string, [read: Reader, sample: string]>): Map<string, Slot> =>
  new Map(Object.entries(table).map(([name, [read, sample]]) => [name, { read, sample }]));

/** A slot that stands for two values gives them with a NUL between; the second is its name and `2`. */
const SLOTS: ReadonlyMap<string, Slot> = slots({
  TEST: [lookahead(({ input, index }) => input.beginsTest(index)), "empty"],
  END: [lookahead((cursor) => !cursor.next || cursor.sees(t.Boundary)), ""],
  BLOCKLESS: [lookahead(({ input }) => !input.tokens.some(({ image }) => image === "{")), ""],
  KIND: [lookahead(namesKind), "files"],
  STARTS: [lookahead(({ input }) => input.statement === "in"), ""],
  WHERE: [lookahead(({ input }) => input.statement === "where"), ""],
  FOLDERS: [lookahead(({ input }) => input.wantsDirectories), ""],
  UNQUOTED: [lookahead((cursor) => !/^["'][^*?./]*$/.test(cursor.next?.image ?? "")), ""],
  PIPE: [word(["|"]), "|"],
  JOINER: [joiner, "then"],
  KEY: [word(SORT_KEYS), "size"],
  FLAG: [word([...STATES, ...PERMISSIONS]), "empty"],
  SUBJECT: [word(SUBJECTS), "name"],
  STAMP: [stamp, "modified"],
  TYPE: [type, "directory"],
  OPERATOR: [either(token(t.Operator), guessing(synonym({ "=": "==" }))), ">"],
  NUMBER: [number, "2"],
  SIZE: [size, "10 MB"],
  MEASURE: [only(size, (found) => /\s[a-z]+$/i.test(found)), "10 MB"],
  RANGE: [range, "1 MB"],
  AGE: [age, "7 days"],
  UNIT: [word(UNITS), "hour"],
  PERIOD: [period, "last week"],
  DAY: [day, "2025-01-31"],
  DATE: [either(day, token(t.Quoted, t.Variable)), "2025-01-31"],
  ONEDAY: [dayAfter, "2025-01-31"],
  YEAR: [matching(/^((?:19|20)\d\d)$/, (year) => `${year}-01-01\0${+year + 1}-01-01`), "2025"],
  MODE: [token(t.Numeral, t.Quoted, t.Variable), "755"],
  LISTED: [matching(/^["']?-?((?:[r-][w-][x-]){3})["']?$/, octalOf), "rwxr-xr-x"],
  CHANGE: [matching(/^([0-7]{3,4}|[ugoa]*[-+=][rwxXst]+)$/, String), "+x"],
  WHO: [who, "root"],
  TEXT: [texts.text, '"*.js"'],
  FILE: [file, "Makefile"],
  SLASHED: [only(texts.text, (found) => /^.[^/].*\/[^"']|^.\/.*[^/].$/.test(found)), "src/a.c"],
  PLAIN: [plain, "Makefile"],
  LITERAL: [changed(plain, (found) => `/${regexFor(found)}/`), '"old"'],
  SUFFIX: [suffix, "*.jpeg"],
  NAMES: [texts.names, "node_modules"],
  REGEX: [token(t.Regex), "/^a/"],
  QUOTEDREGEX: [quotedRegex, '"^a.*z$"'],
  START: [start, "src"],
  NEEDLE: [either(token(t.Regex), texts.text), '"TODO"'],
  PART: [texts.part, '"test"'],
  PATHPART: [texts.pathPattern(true, true), '"test"'],
  PATHSTART: [texts.pathPattern(false, true), '"src/"'],
  PATHEND: [texts.pathPattern(true, false), '"/index.js"'],
  EXT: [extension, '"js"'],
  EXTS: [texts.bracketed(texts.extension), '("c", "h")'],
  SEVERAL: [only(texts.bracketed(texts.extension), (found) => found.startsWith("{")), "c, h"],
  CHOICES: [texts.bracketed(texts.body), '("a", "b")'],
  LIKE: [changed(texts.text, (like) => like.replaceAll("%", "*")), '"%.js"'],
  PATTERN: [lonePattern, "*.js"],
  GLOBBED: [startAndPattern, "src/*.js"],
  FOLDER: [folder, "backup"],
  PLUS: [matching(/^\+(\d+[a-z]*)$/i, String), "+7"],
  MINUS: [matching(/^-(\d+[a-z]*)$/i, String), "-7"],
  FIELDS: [fields, "name, size"],
  COMMAND: [command, "wc -l {}"],
  BATCH: [
    changed(
      only(command, (found) => !found.includes("{")),
      withPaths,
    ),
    "wc -l",
  ],
});

export const slotOf = ({ choices: [name = ""] }: Element): Slot | undefined =>
  SLOTS.get(name.replace(/\d$/, ""));
