import { characterSet, type CharacterRange, type CharacterSet } from "../ir/index.ts";
import { cite, fail } from "../messages.ts";
import type { Decoded } from "./strings.ts";

/** Each class as the two ends of each of its ranges. */
const CLASSES = new Map(
  Object.entries({
    alnum: "09AZaz",
    alpha: "AZaz",
    blank: "\t\t  ",
    cntrl: "\x01\x1f\x7f\x7f",
    digit: "09",
    graph: "!~",
    lower: "az",
    print: " ~",
    punct: "!/:@[`{~",
    space: "\t\r  ",
    upper: "AZ",
    word: "09AZ__az",
    xdigit: "09AFaf",
  }),
);

/** The ASCII members of a POSIX class; none for an unknown name. */
export function classRanges(name: string): CharacterRange[] {
  const pairs = CLASSES.get(name)?.match(/../gs) ?? [];
  return pairs.map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]);
}

const MEMBER = /\[:([a-z]+):\]|(.)(?:-([^\]]))?/suy;

/** The set whose `[` is at `start`, and the index after it. Nothing, if it is never closed. */
export function readSet(
  pattern: Decoded,
  start: number,
): { set: CharacterSet; end: number } | undefined {
  const { text } = pattern;
  const negated = text[start + 1] === "!" || text[start + 1] === "^";
  const first = start + (negated ? 2 : 1);
  const members: RegExpExecArray[] = [];
  let index = first;
  while (index === first || text[index] !== "]") {
    MEMBER.lastIndex = index;
    const member = MEMBER.exec(text);
    if (!member) return undefined;
    members.push(member);
    index = MEMBER.lastIndex;
  }
  const ranges = members.flatMap((member) => rangesOf(member, pattern));
  return { set: characterSet(ranges, negated), end: index + 1 };
}

function rangesOf(member: RegExpExecArray, pattern: Decoded): CharacterRange[] {
  const [written, name, from = "", to = from] = member;
  const end = member.index + written.length;
  const bad = (message: string, hint?: string): never =>
    fail("bad-pattern", message, pattern.spanOf(member.index, end), hint);
  if (pattern.mentions.has(member.index) || pattern.mentions.has(end - 1))
    bad("A parameter cannot stand inside a set", "For a literal `[`, write `[[]`.");
  if (name) return CLASSES.has(name) ? classRanges(name) : bad(`Unknown class ${cite(written)}`);
  const [low, high] = [from.codePointAt(0) ?? 0, to.codePointAt(0) ?? 0];
  if (low > high)
    bad(`The range ${cite(written)} runs backwards`, "Put a literal `-` last in the set.");
  return [[low, high]];
}
