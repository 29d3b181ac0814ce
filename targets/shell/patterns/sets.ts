import {
  type CharacterRange,
  type CharacterSet,
  characterSet,
  complement,
  LAST_CODE_POINT,
  setHas,
} from "../../../grammar/ir/index.ts";

const LAST_ASCII = 0x7f;
const RUNS: readonly CharacterRange[] = [
  [0x30, 0x39],
  [0x41, 0x5a],
  [0x61, 0x7a],
  [LAST_ASCII + 1, LAST_CODE_POINT],
];
/** Longer runs of letters are written as ranges, which only the C locale reads by code. */
const SHORT_RUN = 6;

export const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

/** The same set, negated rather than reaching the last code point. */
function finite(set: CharacterSet): CharacterSet {
  return set.ranges.at(-1)?.[1] === LAST_CODE_POINT
    ? characterSet(complement(set.ranges), !set.negated)
    : set;
}

/** The set as a bracket lists it, when the subject never holds these characters or a NUL. */
export function listable(set: CharacterSet, absent = ""): CharacterSet {
  const { ranges, negated } = finite(set);
  const gaps = [..."\0", ...absent].map((character): CharacterRange => [
    codeOf(character),
    codeOf(character),
  ]);
  return characterSet(complement(characterSet([...complement(ranges), ...gaps]).ranges), negated);
}

/** The set, matching no `/`. */
export function withoutSlash(set: CharacterSet): CharacterSet {
  const listed = listable(set, "/");
  return listed.negated ? characterSet([...listed.ranges, [0x2f, 0x2f]], true) : listed;
}

/** Each listed ASCII letter in both cases. */
export function caseless(set: CharacterSet): CharacterSet {
  const { ranges, negated } = finite(set);
  const others = ranges.flatMap(([from, to]) =>
    RUNS.slice(1, 3).flatMap(([first, last]): CharacterRange[] =>
      from <= last && to >= first
        ? [[Math.max(from, first) ^ 0x20, Math.min(to, last) ^ 0x20]]
        : [],
    ),
  );
  return characterSet([...ranges, ...others], negated);
}

export const isAscii = (set: CharacterSet): boolean =>
  set.ranges.every(([, to]) => to <= LAST_ASCII);

export const sizeOf = (set: CharacterSet): number =>
  set.ranges.reduce((sum, [from, to]) => sum + to - from + 1, 0);

export const membersOf = (ranges: readonly CharacterRange[]): string[] =>
  ranges.flatMap(([from, to]) =>
    Array.from({ length: to - from + 1 }, (_, at) => String.fromCodePoint(from + at)),
  );

export interface BracketStyle {
  readonly negation: "!" | "^";
  /** How a member is written, if not as itself. */
  readonly escapes?: Readonly<Record<string, string>>;
  readonly hasClasses?: boolean;
}

function runsOf({ ranges }: CharacterSet): CharacterRange[] {
  return ranges.flatMap(([from, to]) =>
    RUNS.flatMap(([first, last]): CharacterRange[] => {
      const [low, high] = [Math.max(from, first), Math.min(to, last)];
      return high - low >= (first === 0x30 ? 2 : SHORT_RUN) ? [[low, high]] : [];
    }),
  );
}

/** Whether its bracket holds a range of ASCII letters, whose meaning a locale can change. */
export const hasLetterRange = (set: CharacterSet): boolean =>
  runsOf(set).some(([from]) => from > 0x39 && from <= LAST_ASCII);

/** A POSIX bracket expression for a listable set of two members or more, or a negated one. */
export function bracket(
  set: CharacterSet,
  { negation, escapes = {}, hasClasses }: BracketStyle,
): string {
  const spaces: CharacterRange[] = [
    [0x09, 0x0d],
    [0x20, 0x20],
  ];
  const listed = characterSet(set.ranges);
  const hasSpaces = hasClasses && [..."\t\v\f\r "].every((space) => setHas(listed, codeOf(space)));
  const runs = runsOf(set);
  const covered = [...runs, ...(hasSpaces ? spaces : [])];
  const singles = membersOf(
    complement(characterSet([...complement(set.ranges), ...covered]).ranges),
  );
  // `]` must come first and `-` last; `[`, `!` and `^` are harmless just before that.
  const rank = (member: string): number => (member === "]" ? -1 : "[!^-".indexOf(member) + 1);
  const spelled = (ranks: (rank: number) => boolean): string =>
    singles
      .filter((member) => ranks(rank(member)))
      .sort((a, b) => rank(a) - rank(b))
      .map((member) => escapes[member] ?? member)
      .join("");
  const ranges = runs
    .map(([from, to]) => `${String.fromCodePoint(from)}-${String.fromCodePoint(to)}`)
    .join("");
  let body =
    spelled((at) => at < 0) + ranges + (hasSpaces ? "[:space:]" : "") + spelled((at) => at >= 0);
  if (!set.negated && body.endsWith("-") && /^[!^]/.test(body)) body = `-${body.slice(0, -1)}`;
  else if (!set.negated && negation === "!" && /^[!^]/.test(body)) body = `\\${body}`;
  return `[${set.negated ? negation : ""}${body}]`;
}
