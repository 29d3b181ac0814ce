// Traps in what a deletion takes, and what it leaves.
import { accepts } from "../../../targets/dialects/index.ts";
import type { FindNode, PlacedFind, Primary, Word } from "../../reader/index.ts";
import type { Problem } from "../problem.ts";
import type { Script } from "../script.ts";
import { insert, replace } from "../text/edits.ts";
import { ignoresErrors } from "./effects.ts";
import {
  argumentOf,
  hasOpaqueParts,
  isNamed,
  isOption,
  NAME_TESTS,
  neighbours,
  PATH_TESTS,
} from "./expression.ts";
import { primariesOf, REGEX_TESTS, removesRecursively, staysOnOneLevel } from "./expression.ts";
import type { Setting } from "./trap.ts";

const DIRECTORY_NAMES =
  /^(?:node_modules|__pycache__|\.git|\.svn|\.\w+_cache|\*\.egg-info|\*\.dSYM)$/;

const testsBefore = (find: PlacedFind, action: Primary) =>
  neighbours(find, action).before.filter((node) => !isOption(node));
const isType = (node: FindNode, letter: string) =>
  isNamed(node, "-type") && argumentOf(node) === letter;
const asksEmpty = (tests: readonly FindNode[]) => tests.some((test) => isNamed(test, "-empty"));
const bare = (word: Word) => word.source.replace(/["'{}]|\/+["']?$/g, "");

/** A find just above has removed files from the same place. */
function followsDeletion(find: PlacedFind): boolean {
  const above = find.script.slice(0, find.span.start).split("\n").slice(-4).join("\n");
  const start = find.starts[0]?.source ?? "";
  return above
    .split(/\bfind\s/)
    .slice(1)
    .some(
      (command) =>
        command.startsWith(start) && /-delete|\brm\s/.test(command) && !/-type d/.test(command),
    );
}

export function* deleteNeedsEmpty(find: PlacedFind): Iterable<Problem> {
  const [deletion, ...others] = find.primaries.filter(({ name }) => name === "-delete");
  if (!deletion || others.length > 0 || hasOpaqueParts(find)) return;
  const tests = testsBefore(find, deletion);
  const isDirectory = (test: FindNode) =>
    isType(test, "d") ||
    (isNamed(test, "-name") &&
      DIRECTORY_NAMES.test(argumentOf(test) ?? "") &&
      !tests.some((t) => isNamed(t, "-type")));
  const asked = tests.flatMap(primariesOf);
  if (!tests.some(isDirectory) || asked.some(({ name }) => /^-(?:empty|links|exec)/.test(name)))
    return;
  // With no other test, and errors ignored, it is a way to remove the empty ones.
  const isSelective = asked.some(({ name }) => name !== "-type");
  if (followsDeletion(find) || (!isSelective && ignoresErrors(find))) return;
  const removal = `${staysOnOneLevel(find) ? "" : "-prune "}-exec rm -rf {} +`;
  const isDepthFirst = find.primaries.some(({ name }) => name === "-depth");
  yield {
    rule: "delete-needs-empty",
    span: deletion.span,
    message:
      "-delete removes a directory only if it is empty, and nothing here removes the contents",
    edits: isSelective
      ? [replace(deletion.span, isDepthFirst ? "-exec rm -rf {} +" : removal)]
      : [insert(deletion.span.start, "-empty ")],
  };
}

/** The script makes the directory again, or goes on to remove it. */
function expectsLoss(start: Word, script: Script): boolean {
  const below = script.text.slice(start.span.end).replace(/["'{}]/g, "");
  return [...below.matchAll(/\b(?:mkdir|rmdir|install -d)\s.*/g)].some(([line]) =>
    line.includes(bare(start)),
  );
}

/** The script is there to take things away, or has just moved the contents out, or made a file there. */
function windsUp(start: Word, { text }: Script): boolean {
  const above = text.slice(0, start.span.start);
  const isUninstaller = /\bpurge\b|\bun-?install|--remove-source-files/i.test(above);
  const uses = [...above.replace(/["'{}]/g, "").matchAll(/\b(?:mv|touch)\s+(?:-\S+\s+)*(\S+)/g)];
  return isUninstaller || uses.some(([, operand]) => operand?.replace(/\/\*$/, "") === bare(start));
}

export function* deletesStart(find: PlacedFind, { script, systems }: Setting): Iterable<Problem> {
  if (
    hasOpaqueParts(find) ||
    find.primaries.some((node) => node.name === "-mindepth" && argumentOf(node) !== "0")
  )
    return;
  if (find.primaries.some((node) => node.name === "-maxdepth" && argumentOf(node) === "0")) return;
  if (find.expression?.kind === "or") return;
  const removes = (node: Primary) =>
    node.name === "-delete" ||
    removesRecursively(node.exec?.command) ||
    (/^-print0?$/.test(node.name) && removesRecursively(find.xargs?.command));
  const removal = find.primaries.find(removes);
  if (!removal) return;
  const tests = testsBefore(find, removal);
  const asked = tests.flatMap(primariesOf);
  const byName = [...NAME_TESTS, ...PATH_TESTS, ...REGEX_TESTS];
  const sparesStart = (test: FindNode): boolean =>
    primariesOf(test).some(
      (node) =>
        byName.includes(node.name) || node.exec || /^-(?:x?type|lname|size)$/.test(node.name),
    ) && !isType(test, "d");
  const isByAge = asked.some(({ name }) => /time$|min$|newer/.test(name));
  if (tests.some(sparesStart) || !(isByAge || asksEmpty(tests))) return;
  // Nothing can remove `.`, and the matches of a glob are meant to go.
  const start = find.starts.find((word) => !word.globs && !/(?:^|\/)\.{0,2}$/.test(bare(word)));
  const last = find.starts.at(-1);
  if (!start || !last || expectsLoss(start, script)) return;
  if (!isByAge && windsUp(start, script)) return;
  const takesAll = removal.name !== "-delete" && !asksEmpty(tests);
  const when = takesAll
    ? "with all that is in it, once it is that old"
    : isByAge
      ? "once it is that old and empty"
      : "once it is empty";
  yield {
    rule: "deletes-start",
    span: start.span,
    message: `the start path \`${start.source}\` is tested too, and is deleted ${when}`,
    isMild: !takesAll,
    edits: systems.every((system) => accepts(system, "find", "-mindepth"))
      ? [insert(last.span.end, " -mindepth 1")]
      : undefined,
  };
}
