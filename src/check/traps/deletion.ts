// Traps in what a deletion takes, and what it leaves.
import { accepts } from "../../../targets/dialects/index.ts";
import type { FindNode, PlacedFind, Primary, Word } from "../../reader/index.ts";
import type { Problem } from "../problem.ts";
import type { Script } from "../script.ts";
import { insert, replace } from "../text/edits.ts";
import { unquoted } from "../text/syntax.ts";
import { ignoresErrors } from "./effects.ts";
import {
  argumentOf,
  depthLimit,
  hasOpaqueParts,
  isNamed,
  isOption,
  NAME_TESTS,
  neighbours,
  PATH_TESTS,
  primariesOf,
  printsImplicitly,
  REGEX_TESTS,
  removesRecursively,
  requiredTests,
  staysOnOneLevel,
} from "./expression.ts";
import type { Setting } from "./trap.ts";

const DIRECTORY_NAMES =
  /^(?:node_modules|__pycache__|\.git|\.svn|\.\w+_cache|\*\.egg-info|\*\.dSYM)$/;

const testsBefore = (find: PlacedFind, action: Primary) =>
  neighbours(find, action).before.filter((node) => !isOption(node));
const isType = (node: FindNode, letter: string) =>
  isNamed(node, "-type") && argumentOf(node) === letter;
const asksEmpty = (tests: readonly FindNode[]) => tests.some((test) => isNamed(test, "-empty"));
const bare = ({ source }: Pick<Word, "source">) => unquoted(source).replace(/\/+$/, "");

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
  const below = unquoted(script.text.slice(start.span.end));
  return [...below.matchAll(/\b(?:mkdir|rmdir|install -d)\s.*/g)].some(([line]) =>
    line.includes(bare(start)),
  );
}

/** The script tests for the directory first, so it copes without it. */
function asksIfThere(start: Word, { text }: Script): boolean {
  const tests = text.slice(0, start.span.start).matchAll(/\s-d\s+(\S+)/g);
  return [...tests].some(([, source = ""]) => bare({ source }) === bare(start));
}

/** The script is there to take things away, or has just moved the contents out, or made a file there. */
function windsUp(start: Word, { text }: Script): boolean {
  const above = text.slice(0, start.span.start);
  const isUninstaller = /\bpurge\b|\bun-?install|--remove-source-files/i.test(above);
  const uses = [...unquoted(above).matchAll(/\b(?:mv|touch)\s+(?:-\S+\s+)*(\S+)/g)];
  return isUninstaller || uses.some(([, operand]) => operand?.replace(/\/\*$/, "") === bare(start));
}

/** The tests that an entry passes on its way to being removed, and whether its contents go too. */
function removalIn(find: PlacedFind): { tests: FindNode[]; isRecursive: boolean } | undefined {
  const feedsRm = removesRecursively(find.xargs?.command);
  if (feedsRm && printsImplicitly(find)) return { tests: requiredTests(find), isRecursive: true };
  const removal = find.primaries.find(
    ({ name, exec }) =>
      name === "-delete" ||
      removesRecursively(exec?.command) ||
      (feedsRm && /^-print0?$/.test(name)),
  );
  return removal && { tests: testsBefore(find, removal), isRecursive: removal.name !== "-delete" };
}

/** `! -name keep`, where no start path can have that name. */
function leavesOutOthers(test: FindNode, starts: readonly Word[]): boolean {
  const pattern = test.kind === "not" && isNamed(test.operand, "-name") && argumentOf(test.operand);
  if (!pattern) return false;
  const nameOf = (start: Word) => bare(start).replace(/.*\//, "");
  if (/^\*\.\w+$/.test(pattern))
    return !starts.some((start) => nameOf(start).endsWith(pattern.slice(1)));
  return (
    !/[*?[]/.test(pattern) &&
    starts.every((start) => /^[\w.-]+$/.test(nameOf(start)) && nameOf(start) !== pattern)
  );
}

export function* deletesStart(find: PlacedFind, { script, systems }: Setting): Iterable<Problem> {
  const [least, most] = [depthLimit(find, "-mindepth"), depthLimit(find, "-maxdepth")];
  const isLimited = (least && least.value !== "0") || most?.value === "0";
  const removal = removalIn(find);
  if (!removal || hasOpaqueParts(find) || isLimited) return;
  if (find.expression?.kind === "or") return;
  const { tests, isRecursive } = removal;
  const takesAll = isRecursive && !asksEmpty(tests);
  const exceptions = takesAll ? tests.filter((test) => leavesOutOthers(test, find.starts)) : [];
  const byName = [...NAME_TESTS, ...PATH_TESTS, ...REGEX_TESTS];
  const sparesStart = (test: FindNode): boolean =>
    primariesOf(test).some(
      (node) =>
        byName.includes(node.name) || node.exec || /^-(?:x?type|lname|size)$/.test(node.name),
    ) &&
    !isType(test, "d") &&
    !exceptions.includes(test);
  const isByAge = tests.flatMap(primariesOf).some(({ name }) => /time$|min$|newer/.test(name));
  if (tests.some(sparesStart) || !(isByAge || asksEmpty(tests) || exceptions.length > 0)) return;
  // Nothing can remove `.`, and the matches of a glob are meant to go.
  const start = find.starts.find((word) => !word.globs && !/(?:^|\/)\.{0,2}$/.test(bare(word)));
  const last = find.starts.at(-1);
  if (!start || !last) return;
  // Making the directory again does not bring back the exceptions.
  const isExpected = expectsLoss(start, script) || (!isByAge && windsUp(start, script));
  if (isExpected && exceptions.length === 0) return;
  const when = takesAll
    ? `with all that is in it${isByAge ? ", once it is that old" : ""}`
    : isByAge
      ? "once it is that old and empty"
      : "once it is empty";
  yield {
    rule: "deletes-start",
    span: start.span,
    message: `the start path \`${start.source}\` is tested too, and is deleted ${when}`,
    isMild: !takesAll,
    isSlight: !takesAll && !isByAge && (ignoresErrors(find) || asksIfThere(start, script)),
    edits: systems.every((system) => accepts(system, "find", "-mindepth"))
      ? [insert(last.span.end, " -mindepth 1")]
      : undefined,
  };
}
