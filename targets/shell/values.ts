import type { Amount, PathValue, Text, Unknown } from "../../grammar/ir/index.ts";
import {
  assignment,
  concat,
  type Expansion,
  type Foreign,
  outer,
  piecesOf,
  quote,
  textOf,
  type Word,
} from "./syntax/words.ts";
import { Refusal, type Unit } from "./unit.ts";

export function unknownPiece(unit: Unit, value: Unknown): Expansion | Foreign {
  if (value.kind === "opaque") return { kind: "foreign", code: value.source };
  return unit.parameters.get(value.name) ?? outer(`$${value.name}`);
}

export const textWord = (unit: Unit, text: Text): Word =>
  text.map((part) => (typeof part === "string" ? part : unknownPiece(unit, part)));

/** Worked out once, before the search, where the command can have such a part. */
export function once(unit: Unit, wanted: string, code: string, check = ""): Word {
  if (unit.isFragment) return [outer(code)];
  return [unit.define(code, wanted, (name) => [assignment(name, [outer(code)]) + check])];
}

/** Stops the command unless `condition` holds. The message names the parameter. */
export const demand = (condition: string, name: string, complaint: string): string =>
  `${condition} || { echo ${quote(`${name}: ${complaint}`)} >&2; exit 2; }`;

/** The digits of a parameter, checked, and without the leading zeros that would make them octal. */
function digitsOf(
  unit: Unit,
  value: Unknown,
  wanted: string,
  digits: string,
  complaint: string,
): Expansion | Foreign {
  const piece = unknownPiece(unit, value);
  if (value.kind === "opaque") return piece;
  // `case` would need `[!0-9]`, which an interactive zsh takes for a history event.
  return unit.define(`${digits} ${value.name}`, `${value.name}_${wanted}`, (name) => [
    `${name}=$(expr ${quote(["x", piece])} : 'x0*\\(${digits}\\)$' || true)`,
    demand(`[ -n "$${name}" ]`, value.name, complaint),
  ]);
}

export const modeWord = (unit: Unit, value: Unknown): Word => [
  digitsOf(unit, value, "mode", "[0-7]\\{1,4\\}", "must be an octal mode, such as 644"),
];

/** The amount in units of `per`, as text for `$(( ))`. */
export function amountCode(unit: Unit, amount: Amount, per = 1): string {
  if (typeof amount === "number") return String(amount / per);
  const { value, scale, offset } = amount;
  // The product has to fit in 63 bits.
  const most = Math.min(15, Math.floor(Math.log10(2 ** 62 / scale)));
  const { code } = digitsOf(
    unit,
    value,
    "number",
    `[0-9]\\{1,${most}\\}`,
    `must be a whole number of at most ${most} digits`,
  );
  const shift = offset === 0 ? "" : ` ${offset < 0 ? "-" : "+"} ${Math.abs(offset) / per}`;
  if (scale === per && offset === 0) return code;
  const operand = value.kind === "parameter" ? code.slice(1) : code.replace(/^"(.*)"$/s, "$1");
  return `$((${operand}${scale === per ? "" : ` * ${scale / per}`}${shift}))`;
}

export function amountWord(unit: Unit, amount: Amount, per = 1): Word {
  const code = amountCode(unit, amount, per);
  return typeof amount === "number" ? code : [outer(code.replace(/^"(.*)"$/s, "$1"))];
}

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
export function escaped(unit: Unit, word: Word, escape: Escape): Word {
  const scripts = ESCAPES[escape].map((script) => `-e ${quote(script)}`).join(" ");
  const filter = (end: string): string =>
    `$(printf '%s${end}\\n' ${quote(word)} | LC_ALL=C sed ${scripts})`;
  if (unit.isFragment) return [outer(filter(""))];
  const source = /^"\$(\w+)"$/.exec(quote(word))?.[1] ?? "text";
  // The x keeps a final newline from being dropped.
  return [
    unit.define(filter("x"), `${source}_${escape}`, (name) => [
      `${name}=${filter("x")}`,
      `${name}=\${${name}%x}`,
    ]),
  ];
}

/** A text to look for in lines cannot hold a line break: grep would take it for two. */
export function singleLineWord(unit: Unit, text: Text): Word {
  for (const part of text) {
    if (typeof part === "string" || part.kind === "opaque") continue;
    const value = quote([unknownPiece(unit, part)]);
    unit.define(`line ${part.name}`, "line", () => [
      demand(`[ "$(printf %s ${value} | wc -l)" -eq 0 ]`, part.name, "must not hold a line break"),
    ]);
  }
  return textWord(unit, text);
}

/** A path as a word that no command takes for an option. */
export function pathWord(unit: Unit, { home, text }: PathValue): Word {
  const word = textWord(unit, text);
  if (home) return concat([outer("${HOME:?}")], word);
  const [first] = text;
  if (typeof first === "string") return first.startsWith("-") ? concat("./", word) : word;
  if (first?.kind !== "parameter" || !unit.parameters.has(first.name) || first.type === "text")
    return word;
  return [
    unit.define(`file ${quote(word)}`, "file", (name) => [
      assignment(name, word),
      `case $${name} in -*) ${name}=./$${name} ;; esac`,
    ]),
  ];
}

/** The last component of a path, if it is known before the command runs. */
export function lastComponent({ home, text }: PathValue): string | undefined {
  const last = text.at(-1);
  if (typeof last !== "string") return undefined;
  const isWhole = last.includes("/") || (!home && text.every((part) => typeof part === "string"));
  return isWhole ? last.slice(last.lastIndexOf("/") + 1) || "/" : undefined;
}

export function refuseNul(word: Word, construct: string, span: PathValue["span"]): void {
  if (piecesOf(word).some((piece) => textOf([piece])?.includes("\0"))) {
    throw new Refusal(construct, "a command's argument cannot hold a NUL", span);
  }
}
