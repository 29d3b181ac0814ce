import type { Text, Unknown } from "./values.ts";

/** Code points, both ends included. */
export type CharacterRange = readonly [from: number, to: number];

/** Ranges are sorted, and neither touch nor overlap. */
export interface CharacterSet {
  readonly kind: "set";
  readonly negated: boolean;
  readonly ranges: readonly CharacterRange[];
}

/**
 * The text that a pattern is held against.
 * - `name`: the last component.
 * - `path`: the path below the start path. The start path itself never matches.
 * - `fullpath`: the printed path, as a `path` pattern with a leading `/` asks.
 * - `wholepath`: the printed path, where wildcards also match `/`.
 * - `target`: a link's text, where wildcards also match `/`.
 */
export type GlobSubject = "name" | "path" | "fullpath" | "wholepath" | "target";

export type GlobPart =
  | { readonly kind: "text"; readonly text: string }
  /** `?` */
  | { readonly kind: "any" }
  /** `*` */
  | { readonly kind: "star" }
  | CharacterSet
  /** A `**` component with the slash after it: no components or more. `path` and `fullpath` only. */
  | { readonly kind: "folders" }
  /** A final `**` component: one component or more. `path` and `fullpath` only. */
  | { readonly kind: "rest" }
  /** A value that stands for itself, as in `"*.$ext"`. */
  | { readonly kind: "value"; readonly value: Unknown }
  /** A value that is the whole pattern, with `* ? [ ]`, as in `name $glob`. Always the only part. */
  | { readonly kind: "pattern"; readonly value: Unknown };

/** One alternative of a pattern: braces are already expanded. */
export type Glob = readonly GlobPart[];

export type RegexNode =
  | { readonly kind: "text"; readonly text: string }
  /** `.`: any one character, a newline in a name included. */
  | { readonly kind: "any" }
  | CharacterSet
  | { readonly kind: "start" }
  | { readonly kind: "end" }
  /** `\b`, between an ASCII word character and anything else. */
  | { readonly kind: "boundary" }
  /** With no items, it matches the empty text. */
  | { readonly kind: "sequence"; readonly items: readonly RegexNode[] }
  | { readonly kind: "choice"; readonly options: readonly RegexNode[] }
  /** `max` is `Infinity` when there is no upper bound. */
  | {
      readonly kind: "repeat";
      readonly body: RegexNode;
      readonly min: number;
      readonly max: number;
    }
  /** A capturing group, numbered from 1. Other groups leave no node. */
  | { readonly kind: "group"; readonly body: RegexNode; readonly index: number };

/** Found anywhere in its text unless it is anchored. */
export interface Regex {
  readonly kind: "regex";
  readonly tree: RegexNode;
  readonly ignoreCase: boolean;
}

export interface LiteralNeedle {
  readonly kind: "literal";
  readonly text: Text;
  readonly ignoreCase: boolean;
}

/** What is looked for in a file's lines. It never spans two lines. */
export type Needle = LiteralNeedle | Regex;

/** Sorts the ranges, and joins those that touch or overlap. */
export function characterSet(ranges: readonly CharacterRange[], negated = false): CharacterSet {
  const merged: [number, number][] = [];
  for (const [from, to] of [...ranges].sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from <= last[1] + 1) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return { kind: "set", negated, ranges: merged };
}

export function setHas(set: CharacterSet, code: number): boolean {
  return set.ranges.some(([from, to]) => from <= code && code <= to) !== set.negated;
}

export const LAST_CODE_POINT = 0x10ffff;

/** The code points that sorted ranges leave out. */
export function complement(ranges: readonly CharacterRange[]): CharacterRange[] {
  const gaps: CharacterRange[] = [];
  let next = 0;
  for (const [from, to] of ranges) {
    if (from > next) gaps.push([next, from - 1]);
    next = to + 1;
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}
