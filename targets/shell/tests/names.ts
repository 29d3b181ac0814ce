import type { Glob, NodeOf, Span } from "../../../grammar/ir/index.ts";
import { caselessGlob, globWord, isImpossible, STAR } from "../patterns/globs.ts";
import { planPath, slashesIn } from "../patterns/path-globs.ts";
import { sequence, treeOfGlob } from "../patterns/regex-trees.ts";
import { emulate } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { readLink } from "../script/facts.ts";
import { mayBeRoot, patternBelow } from "../starts.ts";
import { all, any, FALSE, negate, type Operand, primary } from "../syntax/operands.ts";
import { concat, piecesOf, quote, type Word } from "../syntax/words.ts";
import { Refusal } from "../unit.ts";
import { unknownPiece } from "../values.ts";
import { distinctStarts, isOneOf, isStart, type Walk } from "../walk.ts";
import { depthAtLeast } from "./depth.ts";
import { wholeRegexTest } from "./regexes.ts";
import { typeTest } from "./types.ts";

/** What the alternatives of one pattern share. */
export interface Matching {
  readonly walk: Walk;
  readonly ignoreCase: boolean;
  readonly span: Span;
}

/** The primary and its pattern, with both cases spelled out where find has no caseless one. */
function spell(
  { walk: { unit }, ignoreCase, span }: Matching,
  test: "name" | "path" | "lname",
  glob: Glob,
): [string, Word] {
  if (test !== "name") unit.requirePosix("a pattern for a path", span);
  if (!ignoreCase) return [`-${test}`, globWord(unit, glob)];
  if (unit.has(test === "lname" ? "-lname" : `-i${test}`))
    return [`-i${test}`, globWord(unit, caselessGlob(glob, false))];
  if (glob.some((part) => "value" in part)) {
    throw new Refusal(
      "`ignoring case` with a value that is not known yet",
      `it has no -i${test}; give the value with --set`,
      span,
    );
  }
  return [`-${test}`, globWord(unit, caselessGlob(glob, true))];
}

/** A pattern for `case`, if the shell is sure to read it as find does. */
function casePattern(script: EntryScript, glob: Glob): string {
  return glob
    .map((part) =>
      part.kind === "text"
        ? `"${script.quote(part.text).replace(/^"(.*)"$/s, "$1")}"`.replace(/^"([\w./-]+)"$/, "$1")
        : "*",
    )
    .join("");
}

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
  const native = primary(...spell(matching, test, glob));
  const isRootless =
    test === "path" ||
    matching.walk.starts.every(({ literal }) => literal !== undefined && literal !== "/");
  if (matching.ignoreCase || !isPlain(glob) || !isRootless) return native;
  const subject = (script: EntryScript): string =>
    (test === "name" ? script.trimmed("##*/") : script.entry).code;
  return {
    ...native,
    shell: (script) =>
      `case ${subject(script)} in (${casePattern(script, glob)}) ;; (*) false ;; esac`,
  };
}

/** `-path` for what lies below a start path, where wildcards cross `/`. */
export function belowStartTest(matching: Matching, glob: Glob): Operand {
  const { walk } = matching;
  if (glob.length === 0 || isImpossible(glob) || endsInSlash(glob)) return FALSE;
  const matchesNothing = glob.every(({ kind }) => kind === "star" || kind === "pattern");
  if (glob.every(({ kind }) => kind === "star")) return negate(isStart(walk));
  const [test, pattern] = spell(matching, "path", glob);
  const starts = distinctStarts(walk);
  const root = matchesNothing ? isOneOf(walk, starts.filter(mayBeRoot)) : FALSE;
  return all([
    any(starts.map((start) => primary(test, patternBelow(walk.unit, start, pattern)))),
    negate(root),
  ]);
}

/** True of a path with more slashes than the glob has, which a wildcard must have crossed. */
function tooDeep({ walk, span }: Matching, glob: Glob, isRelative: boolean): Operand {
  const { unit } = walk;
  const values = glob.flatMap((part) => ("value" in part ? [unknownPiece(unit, part.value)] : []));
  if (values.length === 0 && isRelative) return depthAtLeast(walk, slashesIn(glob) + 2, span);
  const counted =
    values.length === 0
      ? []
      : [
          unit.define(`slashes ${quote(values)}`, "folders", (name) => [
            `${name}=$(printf %s ${quote(values)} | LC_ALL=C tr -dc / | sed 's|/|*/|g')`,
          ]),
        ];
  const pattern = concat(counted, `${"*/".repeat(slashesIn(glob) + 1)}*`);
  const patterns = isRelative
    ? distinctStarts(walk).map((start) => patternBelow(unit, start, pattern))
    : [pattern];
  return any(patterns.map((word) => primary("-path", word)));
}

function pathTest(matching: Matching, glob: Glob, isRelative: boolean): Operand {
  const { walk, ignoreCase, span } = matching;
  const crossing = (loose: Glob): Operand =>
    isRelative ? belowStartTest(matching, loose) : crossingTest(matching, "path", loose);
  const plan = planPath(glob);
  if (plan.kind === "counted") {
    walk.unit.note(span, "a wildcard in -path also matches /, so deeper paths are ruled out");
    return all([crossing(glob), negate(tooDeep(matching, glob, isRelative))]);
  }
  if (plan.kind === "crossing") {
    const name = plan.name ? [crossingTest(matching, "name", plan.name)] : [];
    const root =
      !isRelative && glob.at(-1)?.kind === "rest" && slashesIn(glob) === 1
        ? [negate(primary("-name", "/"))]
        : [];
    return all([...name, any(plan.globs.map(crossing)), ...root]);
  }
  const tree = treeOfGlob(glob, (value) => [unknownPiece(walk.unit, value)]);
  const loose = glob.map((part) => (part.kind === "folders" || part.kind === "rest" ? STAR : part));
  const subject = isRelative ? "path" : "wholepath";
  const anchored = sequence({ kind: "start" }, tree, { kind: "end" });
  return wholeRegexTest({ walk, ignoreCase, span }, subject, anchored, () => crossing(loose));
}

function targetTest(matching: Matching, glob: Glob): Operand {
  const { walk, span } = matching;
  const { unit } = walk;
  const link = typeTest(walk, ["link"]);
  if (link === FALSE || isImpossible(glob)) return FALSE;
  if (unit.has("-lname")) return primary(...spell(matching, "lname", glob));

  const [, pattern] = spell(matching, "lname", glob);
  const shell = (script: EntryScript): string => {
    const [target, held] = [unit.local("target"), unit.local("pattern")];
    const read = `${readLink(script, target)}; ${script.assign(held, piecesOf(pattern))}`;
    return `{ ${read}; case $${target} in ($${held}) ;; (*) false ;; esac; }`;
  };
  return all([link, emulate(walk, { construct: "`target`", span, shell })]);
}

export function globTest(
  walk: Walk,
  { subject, globs, ignoreCase, span }: NodeOf<"glob">,
): Operand {
  const matching = { walk, ignoreCase, span };
  // A whole subtree is what most entries meet, so it is asked about first.
  const isSubtree = (glob: Glob): number => Number(glob.at(-1)?.kind === "rest");
  return any(
    globs
      .toSorted((a, b) => isSubtree(b) - isSubtree(a))
      .map((glob) => {
        if (subject === "target") return targetTest(matching, glob);
        if (subject === "path" || subject === "fullpath")
          return pathTest(matching, glob, subject === "path");
        const holdsSlash =
          subject === "name" &&
          glob.some(
            (part) =>
              part.kind === "text" && part.text.includes("/") && glob.length + part.text.length > 2,
          );
        return holdsSlash
          ? FALSE
          : crossingTest(matching, subject === "name" ? "name" : "path", glob);
      }),
  );
}

export function hidden(walk: Walk): Operand {
  const mayBeParent =
    walk.depths.min === 0 && walk.starts.some(({ name }) => name === undefined || name === "..");
  const dotted: Operand = {
    ...primary("-name", ".?*"),
    shell: (script) => `case ${script.trimmed("##*/").code} in (.?*) ;; (*) false ;; esac`,
  };
  return mayBeParent ? all([dotted, negate(primary("-name", ".."))]) : dotted;
}
