import type { Glob, Span } from "../../../grammar/ir/index.ts";
import { Refusal } from "../context.ts";
import { all, any, FALSE, negate, type Operand, primary } from "../find/operands.ts";
import { mayBeRoot, patternBelow } from "../find/starts.ts";
import { distinctStarts, isOneOf, isStart, type Walk } from "../find/walk.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { caselessGlob, globWord, isImpossible } from "../patterns/globs.ts";
import { matches } from "../sh/statements.ts";
import { syntax, WILDCARD, type Word } from "../sh/words.ts";

/** What the alternatives of one pattern share. */
export interface Matching {
  readonly walk: Walk;
  readonly ignoreCase: boolean;
  readonly span: Span;
}

/** The primary and its pattern, with both cases spelled out where find has no caseless one. */
export function spellGlob(
  { walk: { context }, ignoreCase, span }: Matching,
  test: "name" | "path" | "lname",
  glob: Glob,
): [string, Word] {
  if (test !== "name") context.requirePosix("a pattern for a path", span);
  if (!ignoreCase) return [`-${test}`, globWord(context, glob)];
  if (context.has(test === "lname" ? "-lname" : `-i${test}`))
    return [`-i${test}`, globWord(context, caselessGlob(glob, false))];
  if (glob.some((part) => "value" in part)) {
    throw new Refusal(
      "`ignoring case` with a value that is not known yet",
      `it has no -i${test}; give the value with --set`,
      span,
    );
  }
  return [`-${test}`, globWord(context, caselessGlob(glob, true))];
}

/** A pattern for `case`, if the shell is sure to read it as find does. */
const casePattern = (glob: Glob): Word =>
  glob.map((part) => (part.kind === "text" ? part.text : WILDCARD));

function endsInSlash(glob: Glob): boolean {
  const last = glob.at(-1);
  return last?.kind === "text" && last.text.endsWith("/");
}

const isPlain = (glob: Glob): boolean =>
  glob.length > 0 && glob.every(({ kind }) => kind === "text" || kind === "star");

/** `-name`, or `-path` on the printed path, where wildcards cross `/`. */
export function crossingTest(matching: Matching, test: "name" | "path", glob: Glob): Operand {
  if (isImpossible(glob)) return FALSE;
  // Only the root's path ends in a slash, and GNU warns of a pattern that does.
  if (endsInSlash(glob))
    return glob.every((part, at) =>
      at === glob.length - 1 ? part.kind === "text" && part.text === "/" : part.kind === "star",
    )
      ? primary("-name", "/")
      : FALSE;
  const native = primary(...spellGlob(matching, test, glob));
  const isRootless =
    test === "path" ||
    matching.walk.starts.every(({ literal }) => literal !== undefined && literal !== "/");
  if (matching.ignoreCase || !isPlain(glob) || !isRootless) return native;
  const subject = (script: EntryScript): Word =>
    test === "name" ? script.trimmed("##*/") : script.entry;
  return { ...native, shell: (script) => matches(subject(script), casePattern(glob)) };
}

/** `-path` for what lies below a start path, where wildcards cross `/`. */
export function belowStartTest(matching: Matching, glob: Glob): Operand {
  const { walk } = matching;
  if (glob.length === 0 || isImpossible(glob) || endsInSlash(glob)) return FALSE;
  const matchesNothing = glob.every(({ kind }) => kind === "star" || kind === "pattern");
  if (glob.every(({ kind }) => kind === "star")) return negate(isStart(walk));
  const [test, pattern] = spellGlob(matching, "path", glob);
  const starts = distinctStarts(walk);
  const root = matchesNothing ? isOneOf(walk, starts.filter(mayBeRoot)) : FALSE;
  return all([
    any(starts.map((start) => primary(test, patternBelow(walk.context, start, pattern)))),
    negate(root),
  ]);
}

export function hidden(walk: Walk): Operand {
  const mayBeParent =
    walk.depths.min === 0 && walk.starts.some(({ name }) => name === undefined || name === "..");
  const dotted: Operand = {
    ...primary("-name", ".?*"),
    shell: (script) => matches(script.trimmed("##*/"), syntax(".?*")),
  };
  return mayBeParent ? all([dotted, negate(primary("-name", ".."))]) : dotted;
}
