import type { Span } from "../../../grammar/ir/index.ts";
import { parseCommands, type Parsed, type Site } from "./commands.ts";
import { asBash, blank } from "./other-shells.ts";
import type { Unread } from "./types.ts";
import { holds, spanIn } from "./words.ts";

const MOST_REPAIRS = 40;

/** A line, with those that a backslash or an operator joins to it. */
const WHOLE_LINE = /(?:.*(?:\\|(?:\||&&)[ \t]*)\n)*.*/g;

/** The most that can be parsed of a script that bash would reject. */
export function recover(script: string): { readable: string; parsed: Parsed } {
  let readable = asBash(script);
  for (let repairs = 0; ; repairs++) {
    const parsed = parseCommands(script, readable);
    // The parser goes on after most errors. At a stray token it gives up, so that line must go.
    const stop = parsed.failures.findLast(({ message }) =>
      message.includes("unexpected token"),
    )?.span;
    if (!stop || repairs === MOST_REPAIRS) return { readable, parsed };
    readable = readable.replace(WHOLE_LINE, (line, start: number) =>
      holds({ start, end: start + line.length }, stop) ? blank(line) : line,
    );
  }
}

/** The commands that share no line with a syntax error. The parser may have cut any other short. */
export function soundSites(script: string, { sites, failures }: Parsed): readonly Site[] {
  const lines = failures.map(({ span }) => {
    const end = script.indexOf("\n", span.start);
    return {
      start: script.lastIndexOf("\n", span.start - 1) + 1,
      end: end < 0 ? script.length : end,
    };
  });
  return sites.filter(({ node, region, following }) => {
    const { start, end } = spanIn(region, { pos: node.pos, end: (following.at(-1) ?? node).end });
    const own = region.place(node.end);
    const isCut = (line: Span): boolean =>
      (line.start < own && start <= line.end) || (line.start < end && end <= line.end);
    return !lines.some(isCut);
  });
}

const FIND_COMMAND =
  /(?<=(?:^|[;&|({`!]|\b(?:then|do|else|if|sudo|command))[ \t]*)find(?=[ \t]+[^\s=])/g;

/** What looks like a find command, and lies in no command that was read. */
export function lostFinds(
  script: string,
  sites: readonly Site[],
  documents: readonly Span[],
): Unread[] {
  const read = [...documents, ...sites.map(({ node, region }) => spanIn(region, node))];
  return [...script.matchAll(/^.*find.*$/gm)]
    .flatMap(({ 0: line, index }) =>
      [...line.replace(/(?:^|\s)#.*/, "").matchAll(FIND_COMMAND)].map(
        (match) => index + match.index,
      ),
    )
    .map((start) => ({ start, end: start + "find".length }))
    .filter((span) => !read.some((outer) => holds(outer, span)))
    .map((span) => ({ span, reason: "the shell syntax around it cannot be parsed" }));
}
