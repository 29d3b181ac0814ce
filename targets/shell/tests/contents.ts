import type { Needle, Span } from "../../../grammar/ir/index.ts";
import { EXTENDED, regexWord } from "../patterns/regex-printer.ts";
import {
  caselessTree,
  forSearching,
  hasOtherLetters,
  literal,
  sequence,
  type Tree,
} from "../patterns/regex-trees.ts";
import { emulate } from "../script/conditions.ts";
import { EntryScript } from "../script/entry-script.ts";
import { all, FALSE, type Operand, survivesExec } from "../syntax/operands.ts";
import { piecesOf, PLACEHOLDER, textOf, type Word } from "../syntax/words.ts";
import type { Unit } from "../unit.ts";
import { singleLineWord } from "../values.ts";
import type { Walk } from "../walk.ts";
import { typeTest } from "./types.ts";

export function needleTree(unit: Unit, needle: Needle): Tree {
  if (needle.kind === "regex") return needle.tree;
  const pieces = piecesOf(singleLineWord(unit, needle.text));
  return sequence(
    ...pieces.map((piece): Tree =>
      typeof piece === "string" ? literal(piece) : { kind: "value", word: [piece] },
    ),
  );
}

/** grep with the flags, looking for the needle. The files come after it. */
export type Grep = (flags: string) => Word[];

/** With `isThorough` it does without -F, which on some systems looks no further than a NUL. */
export function grepFor(unit: Unit, needle: Needle, span: Span, isThorough = false): Grep {
  const tree = needleTree(unit, needle);
  // In the C locale, -i knows only ASCII.
  const spellsCases = needle.ignoreCase && hasOtherLetters(tree);
  const isFixed = needle.kind === "literal" && !needle.ignoreCase && !isThorough;
  const pattern = isFixed
    ? singleLineWord(unit, needle.text)
    : regexWord(
        unit,
        forSearching(spellsCases ? caselessTree(tree) : tree),
        { ...EXTENDED, isForLines: true },
        span,
      );
  const first = textOf(piecesOf(pattern).slice(0, 1));
  const patterns = first && !first.startsWith("-") ? [pattern] : ["-e", pattern];
  return (flags) => [
    "grep",
    `-${flags}${needle.ignoreCase ? "i" : ""}${isFixed ? "F" : "E"}`,
    ...patterns,
  ];
}

/** Whether `grep -I` passes over the files that hold a NUL, and no others. */
export const grepKnowsText = (unit: Unit): boolean =>
  unit.has("grep -I") && unit.has("grep reads any bytes");

/** Greps all the paths at once. Finding nothing is no failure. */
export function grepAll(walk: Walk, grep: readonly Word[]): Word[] {
  const script = new EntryScript(walk, true);
  return script.shellCommand([`LC_ALL=C ${script.command(...grep)} "$@"`, "[ $? -le 1 ]"]);
}

export function contains(walk: Walk, needle: Needle, span: Span, isThorough = false): Operand {
  const { unit } = walk;
  const file = typeTest(walk, ["file"]);
  if (file === FALSE) return FALSE;
  const grep = grepFor(unit, needle, span, isThorough);
  const shell = (script: EntryScript): string => {
    const search = `LC_ALL=C ${script.command(...grep("q"))} ${script.path}`;
    // A file that cannot be read is neither with the text nor without it.
    const wasRead = unit.has("grep fails")
      ? "[ $? -eq 1 ]"
      : `[ $? -eq 1 ] && [ -r ${script.path} ]`;
    return `{ ${search} || { ${wasRead} || ${script.fail}; false; }; }`;
  };
  const test = emulate(walk, {
    construct: "`contains`",
    span,
    readsFile: true,
    forks: true,
    direct: () =>
      grep("q").every(survivesExec) ? ["env", "LC_ALL=C", ...grep("q"), PLACEHOLDER] : undefined,
    lister: (negated) =>
      negated && !unit.has("grep -L") ? undefined : grepAll(walk, grep(negated ? "L" : "l")),
    shell,
    sieve: (script) => ({ lister: script.command(...grep("l")), test: shell(script) }),
  });
  return all([file, test]);
}
