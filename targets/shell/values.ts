// The values of a query as shell words, with the checks and escapes that unknown ones need.
import type { Amount, PathValue, Span, Text, Unknown } from "../../grammar/ir/index.ts";
import { type Context, Refusal } from "./context.ts";
import {
  assign,
  caseOf,
  command,
  exit,
  helper,
  inC,
  list,
  or,
  orExit,
  pipe,
  type Statement,
  SUCCESS,
  test,
  toErrors,
} from "./sh/statements.ts";
import {
  argument,
  arithmetic,
  concat,
  type Expansion,
  keyOf,
  loneVariable,
  modified,
  outer,
  output,
  type Piece,
  piecesOf,
  type Variable,
  variable,
  WILDCARD,
  type Word,
} from "./sh/words.ts";

export const HOME = modified(variable("HOME"), ":?");

/** Worked out by the command's own shell, even where a script needs it. */
export const early = (value: Expansion): Expansion => ({ ...value, isOuter: true });

export function unknownPiece(context: Context, value: Unknown): Piece {
  if (value.kind === "opaque") return { kind: "foreign", code: value.source };
  return context.parameters.get(value.name) ?? outer(value.name);
}

export const textWord = (context: Context, text: Text): Word =>
  text.map((part) => (typeof part === "string" ? part : unknownPiece(context, part)));

/** Worked out once, before the search, where the command can have such a part. */
export function once(context: Context, wanted: string, value: Expansion, canFail = false): Word {
  if (context.isFragment) return early(value);
  return context.define(keyOf(value), wanted, ({ name }) =>
    canFail ? orExit(assign(name, value)) : assign(name, value),
  );
}

const reject = helper("reject", list(toErrors(command("echo", argument(1))), exit("2")));

/** Stops the command unless `condition` holds. The message names the parameter. */
export const demand = (condition: Statement, name: string, complaint: string): Statement =>
  or(condition, reject(`${name}: ${complaint}`));

/** The digits of a parameter, checked, and without the leading zeros that would make them octal. */
function digitsOf(
  context: Context,
  value: Unknown,
  wanted: string,
  digits: string,
  complaint: string,
): Piece {
  const piece = unknownPiece(context, value);
  if (value.kind === "opaque") return piece;
  // `case` would need `[!0-9]`, which an interactive zsh takes for a history event.
  const read = or(command("expr", ["x", piece], ":", `x0*\\(${digits}\\)$`), SUCCESS);
  return context.define(`${digits} ${value.name}`, `${value.name}_${wanted}`, (own) =>
    list(assign(own.name, output(read)), demand(test("-n", own), value.name, complaint)),
  );
}

export const modeWord = (context: Context, value: Unknown): Word =>
  digitsOf(context, value, "mode", "[0-7]\\{1,4\\}", "must be an octal mode, such as 644");

/** The amount in units of `per`. */
export function amountWord(context: Context, amount: Amount, per = 1): Word {
  if (typeof amount === "number") return String(amount / per);
  const { value, scale, offset } = amount;
  // The product has to fit in 63 bits.
  const most = Math.min(15, Math.floor(Math.log10(2 ** 62 / scale)));
  const complaint = `must be a whole number of at most ${most} digits`;
  const number = digitsOf(context, value, "number", `[0-9]\\{1,${most}\\}`, complaint);
  if (scale === per && offset === 0) return number;
  const times = scale === per ? "" : ` * ${scale / per}`;
  const shift = offset === 0 ? "" : ` ${offset < 0 ? "-" : "+"} ${Math.abs(offset) / per}`;
  return early(arithmetic`${number}${times}${shift}`);
}

export const plus = (amount: Amount, more: number): Amount =>
  typeof amount === "number" ? amount + more : { ...amount, offset: amount.offset + more };

export const isMultiple = (amount: Amount, per: number): boolean =>
  typeof amount === "number"
    ? amount % per === 0
    : amount.scale % per === 0 && amount.offset % per === 0;

const ESCAPES = {
  glob: ["s/[[*?()\\\\]/\\\\&/g"],
  // A backslash is an ordinary character in a pattern, and so is a `[` that nothing closes.
  pattern: ["s/\\\\/&&/g", "/]/!s/\\[/\\\\[/g", "s/^[()]/\\\\&/"],
  extended: ["s/[[\\\\.*^$+?(){|]/\\\\&/g"],
  basic: ["s/[[\\\\.*^$]/\\\\&/g"],
  sed: ["s|[[\\\\.*^$/]|\\\\&|g"],
  replacement: ["s|[\\\\&/]|\\\\&|g", "$!s/$/\\\\/"],
} as const;

export type Escape = keyof typeof ESCAPES;

/** The value with a backslash before whatever would be syntax in that place. */
export function escaped(context: Context, word: Word, escape: Escape): Word {
  const sed = inC(command("sed", ...ESCAPES[escape].flatMap((script) => ["-e", script])));
  const filter = (end: string, text: Word): Statement =>
    pipe(command("printf", `%s${end}\\n`, text), sed);
  if (context.isFragment) return early(output(filter("", word)));
  // The x keeps a final newline from being dropped.
  const escaping = helper(`escape_${escape}`, filter("x", argument(1)));
  const wanted = `${loneVariable(word)?.name ?? "text"}_${escape}`;
  return context.define(`${escape} ${keyOf(word)}`, wanted, (own) =>
    list(assign(own.name, output(escaping(word))), assign(own.name, modified(own, "%x"))),
  );
}

/** A text to look for in lines cannot hold a line break: grep would take it for two. */
export function singleLineWord(context: Context, text: Text): Word {
  for (const part of text) {
    if (typeof part === "string" || part.kind === "opaque") continue;
    const breaks = pipe(command("printf", "%s", unknownPiece(context, part)), command("wc", "-l"));
    context.check(
      demand(test(output(breaks), "-eq", "0"), part.name, "must not hold a line break"),
    );
  }
  return textWord(context, text);
}

/** Puts `./` before the variable's value if that matches one of the patterns. */
export const dotBefore = (own: Variable, ...patterns: readonly Word[]): Statement =>
  caseOf(own, [[["-", WILDCARD], ...patterns], assign(own.name, ["./", own])]);

/** A path as a word that no command takes for an option. */
export function pathWord(context: Context, { home, text }: PathValue): Word {
  const word = textWord(context, text);
  if (home) return concat(HOME, word);
  const [first] = text;
  if (typeof first === "string") return first.startsWith("-") ? concat("./", word) : word;
  if (first?.kind !== "parameter" || !context.parameters.has(first.name) || first.type === "text")
    return word;
  return context.define(`file ${keyOf(word)}`, "file", (own) =>
    list(assign(own.name, word), dotBefore(own)),
  );
}

/** The last component of a path, if it is known before the command runs. */
export function lastComponent({ home, text }: PathValue): string | undefined {
  const last = text.at(-1);
  if (typeof last !== "string") return undefined;
  const isWhole = last.includes("/") || (!home && text.every((part) => typeof part === "string"));
  return isWhole ? last.slice(last.lastIndexOf("/") + 1) || "/" : undefined;
}

export function refuseNul(word: Word, construct: string, span: Span): void {
  if (piecesOf(word).some((piece) => typeof piece === "string" && piece.includes("\0")))
    throw new Refusal(construct, "a command's argument cannot hold a NUL", span);
}
