import { characterSet, type CharacterRange, type CharacterSet } from "../../../grammar/ir/index.ts";

/** Each pair of characters is a range. */
const CLASSES = new Map([
  ["alpha", "azAZ"],
  ["digit", "09"],
  ["alnum", "azAZ09"],
  ["lower", "az"],
  ["upper", "AZ"],
  ["xdigit", "09afAF"],
  ["space", "\t\r  "],
  ["blank", "\t\t  "],
  ["punct", "!/:@[`{~"],
  ["graph", "!~"],
  ["print", " ~"],
  ["cntrl", "\x01\x1f\x7f\x7f"],
]);

const codeOf = (character: string | undefined): number => character?.codePointAt(0) ?? 0;

export function rangesOf(pairs: string): CharacterRange[] {
  return (pairs.match(/../gs) ?? []).map((pair) => [codeOf(pair[0]), codeOf(pair[1])]);
}

export interface BracketSyntax {
  /** The characters that negate a set from its first place. */
  readonly negators: string;
  /** `[:digit:]` is a class. */
  readonly classes: boolean;
  /** A backslash quotes the next character. */
  readonly escapes: boolean;
}

/** The set that opens at `characters[open]`, and the index after it, unless it is never closed. */
export function readBracket(
  characters: readonly string[],
  open: number,
  syntax: BracketSyntax,
): { set: CharacterSet; end: number } | undefined {
  const negated = [...syntax.negators].includes(characters[open + 1] ?? "");
  const first = open + (negated ? 2 : 1);
  const ranges: CharacterRange[] = [];
  let at = first;

  function member(): number {
    if (syntax.escapes && characters[at] === "\\") at++;
    const collating = /^\[([.=])(.)\1\]$/su.exec(characters.slice(at, at + 5).join(""));
    at += collating ? 5 : 1;
    return codeOf(collating ? collating[2] : characters[at - 1]);
  }

  while (at < characters.length) {
    if (characters[at] === "]" && at > first)
      return { set: characterSet(ranges, negated), end: at + 1 };
    const name = /^\[:(\w+):\]/.exec(characters.slice(at, at + 10).join(""))?.[1] ?? "";
    const pairs = syntax.classes ? CLASSES.get(name) : undefined;
    if (pairs) {
      ranges.push(...rangesOf(pairs));
      at += name.length + 4;
      continue;
    }
    const from = member();
    const isRange = characters[at] === "-" && (characters[at + 1] ?? "]") !== "]";
    if (isRange) at++;
    const to = isRange ? member() : from;
    if (from <= to) ranges.push([from, to]);
  }
  return undefined;
}
