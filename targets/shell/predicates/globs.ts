import type { Glob, NodeOf } from "../../../grammar/ir/index.ts";
import { all, any, FALSE, negate, type Operand, primary, TRUE } from "../find/operands.ts";
import { answerOn, patternBelow } from "../find/starts.ts";
import { distinctStarts, type Walk } from "../find/walk.ts";
import { emulate } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { readLink } from "../helpers/stat.ts";
import { isImpossible, literalPart, STAR } from "../patterns/globs.ts";
import { planPath, slashesIn } from "../patterns/path-globs.ts";
import { sequence, treeOfGlob } from "../patterns/regex-trees.ts";
import { assign, command, inC, list, matches, pipe, type Statement } from "../sh/statements.ts";
import { bare, concat, output } from "../sh/words.ts";
import { once, unknownPiece } from "../values.ts";
import { depthAtLeast } from "./depth.ts";
import { belowStartTest, crossingTest, type Matching, spellGlob } from "./names.ts";
import { wholeRegexTest } from "./regexes.ts";
import { typeTest } from "./types.ts";

/** True of a path with more slashes than the glob has, which a wildcard must have crossed. */
function tooDeep({ walk, span }: Matching, glob: Glob, isRelative: boolean): Operand {
  const { context } = walk;
  const values = glob.flatMap((part) =>
    "value" in part ? [unknownPiece(context, part.value)] : [],
  );
  if (values.length === 0 && isRelative) return depthAtLeast(walk, slashesIn(glob) + 2, span);
  const folders = pipe(
    command("printf", "%s", values),
    inC(command("tr", "-dc", "/")),
    command("sed", "s|/|*/|g"),
  );
  const counted = values.length === 0 ? [] : once(context, "folders", output(folders));
  const pattern = concat(counted, `${"*/".repeat(slashesIn(glob) + 1)}*`);
  const patterns = isRelative
    ? distinctStarts(walk).map((start) => patternBelow(context, start, pattern))
    : [pattern];
  return any(patterns.map((word) => primary("-path", word)));
}

const beginsAnywhere = (glob: Glob): boolean =>
  glob.findLastIndex(({ kind }) => kind === "folders") === 0;

const someStartIsNamed = ({ walk, ignoreCase, span }: Matching, glob: Glob): boolean =>
  walk.starts.some(
    (start) =>
      answerOn(start, { kind: "glob", subject: "name", globs: [glob], ignoreCase, span }) !== false,
  );

/** Below `.`, a glob and the same with folders before it are one glob for the printed path. */
function atAnyDepth(
  { starts }: Walk,
  [first, second, ...others]: readonly Glob[],
): Glob | undefined {
  const isPair =
    first && others.length === 0 && sameGlob(second, [STAR, literalPart("/"), ...first]);
  return isPair && starts.every(({ literal }) => literal === ".") ? second : undefined;
}

const sameGlob = (a: Glob | undefined, b: Glob): boolean => JSON.stringify(a) === JSON.stringify(b);

function pathTest(matching: Matching, glob: Glob, isRelative: boolean): Operand {
  const { walk, ignoreCase, span } = matching;
  const crossing = (loose: Glob): Operand =>
    isRelative ? belowStartTest(matching, loose) : crossingTest(matching, "path", loose);
  const plan = planPath(glob);
  if (plan.kind === "counted") {
    const isName =
      isRelative &&
      slashesIn(glob) === 0 &&
      glob.every((part) => !("value" in part)) &&
      !someStartIsNamed(matching, glob);
    if (!isName)
      walk.context.note(span, "a wildcard in -path also matches /, so deeper paths are ruled out");
    return all([
      isName ? crossingTest(matching, "name", glob) : crossing(glob),
      negate(tooDeep(matching, glob, isRelative)),
    ]);
  }
  if (plan.kind === "crossing") {
    const name = plan.name ? [crossingTest(matching, "name", plan.name)] : [];
    const root =
      !isRelative && glob.at(-1)?.kind === "rest" && slashesIn(glob) === 1
        ? [negate(primary("-name", "/"))]
        : [];
    // `**/*.c` is `*.c` but for the start paths, which may not have such a name anyway.
    const isNameAlone =
      plan.name && isRelative && beginsAnywhere(glob) && !someStartIsNamed(matching, plan.name);
    const anywhere = isRelative && atAnyDepth(walk, plan.globs);
    const paths = anywhere
      ? crossingTest(matching, "path", anywhere)
      : any(plan.globs.map(crossing));
    return all([...name, isNameAlone ? TRUE : paths, ...root]);
  }
  const tree = treeOfGlob(glob, (value) => [unknownPiece(walk.context, value)]);
  const loose = glob.map((part) => (part.kind === "folders" || part.kind === "rest" ? STAR : part));
  const subject = isRelative ? "path" : "wholepath";
  const anchored = sequence({ kind: "start" }, tree, { kind: "end" });
  return wholeRegexTest({ walk, ignoreCase, span }, subject, anchored, () => crossing(loose));
}

function targetTest(matching: Matching, glob: Glob): Operand {
  const { walk, span } = matching;
  const { context } = walk;
  const link = typeTest(walk, ["link"]);
  if (link === FALSE || isImpossible(glob)) return FALSE;
  if (context.has("-lname")) return primary(...spellGlob(matching, "lname", glob));

  const [, pattern] = spellGlob(matching, "lname", glob);
  const shell = (script: EntryScript): Statement => {
    const [target, held] = [script.local("target"), script.local("pattern")];
    return list(readLink(script, target), assign(held.name, pattern), matches(target, bare(held)));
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
