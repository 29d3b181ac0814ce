import {
  actionsOf,
  conditionsOf,
  type NodeOf,
  operandsOf,
  type PathValue,
  type Search,
  someExpression,
  type Span,
} from "../../../grammar/ir/index.ts";
import { emulate } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { FACTS, hasStat, withStat } from "../script/facts.ts";
import { mayChangeFiles } from "../steps/deferral.ts";
import { changesFiles, isWriter } from "../steps/moves.ts";
import { all, checked, negate, type Operand, primary, TRUE } from "../syntax/operands.ts";
import { inline } from "../syntax/statements.ts";
import { assignment, outer, quote, type Word } from "../syntax/words.ts";
import { Refusal, type Unit } from "../unit.ts";
import { lastComponent, once, pathWord } from "../values.ts";
import type { Walk } from "../walk.ts";
import { typeTest } from "./types.ts";

// A reference file counts as it was before the search. find reads it then; a script reads it later.

const SAME_AS = "`same as`";

type Comparison = NodeOf<"relativeAge" | "sameAs">;

const someReference = (search: Search, predicate: (test: Comparison) => boolean): boolean =>
  conditionsOf(search).some((condition) =>
    someExpression(
      condition,
      (test) => (test.kind === "relativeAge" || test.kind === "sameAs") && predicate(test),
    ),
  );

/** The test lets only files of another age reach the steps, so they are never given the reference. */
const sparesReference = ({ types, where }: Search, test: Comparison): boolean =>
  test.kind === "relativeAge" &&
  test.stamp === "modified" &&
  types.every((type) => type === "file") &&
  operandsOf("and", where).includes(test);

/** Says that reference files are read after steps have begun, which may have changed them. */
export function readReferencesLate({ unit, search, isListing }: Walk): void {
  if (!mayChangeFiles(search) || (isListing && search.sorted)) return;
  if (someReference(search, (test) => !sparesReference(search, test))) unit.choose("frozen");
}

/** Output files are emptied before find starts, and one of them may be a reference. */
export function protectReferences(unit: Unit, search: Search): void {
  const outputs = actionsOf(search)
    .filter(isWriter)
    .flatMap(({ to }) => (to ? [lastComponent(to)] : []));
  const mayBeOutput = ({ file }: Comparison): boolean => {
    const name = lastComponent(file);
    return outputs.some((output) => output === undefined || name === undefined || output === name);
  };
  if (someReference(search, mayBeOutput)) unit.choose("frozen");
}

/** What stat says of the file before the search. */
export function factBefore(unit: Unit, fact: "mtime" | "identity", file: Word, span: Span): Word {
  const isTime = fact === "mtime";
  if (!hasStat(unit)) {
    const construct = isTime ? "comparing these times" : "`same as` beside steps that change files";
    throw new Refusal(construct, "it has no stat to ask", span);
  }
  const read = withStat(
    unit,
    (flavour) => `stat -L ${flavour === 0 ? "-c" : "-f"} ${FACTS[fact][flavour]} ${quote(file)}`,
  );
  return once(unit, isTime ? "limit" : "original", `$(${inline([read])})`, " || exit");
}

/** A temporary file with the reference's time. */
function timeCopy(unit: Unit, file: PathValue): Word {
  const [original, directory] = [quote(pathWord(unit, file)), unit.temporaryDirectory()];
  unit.note(file.span, "the search may change the reference file, so its time is copied first");
  return [
    unit.define(`copy ${original}`, "reference", (name) => [
      assignment(name, [directory, `/${name}`]),
      `touch -r ${original} "$${name}" || exit`,
    ]),
  ];
}

/** A reference file as find must be given it, so that a link stands for what it leads to. */
function followedWord(walk: Walk, file: PathValue): Word {
  const { unit, search } = walk;
  const word = pathWord(unit, file);
  // A fragment keeps whatever the command's own options make of a link.
  if (unit.isFragment) return word;
  if (unit.has("followed reference") && search.follow !== "nothing" && !unit.choices.resolved) {
    walk.options.add("-H");
    return word;
  }
  unit.require(
    "mktemp",
    "a reference file in this place",
    "it has no readlink to follow that file",
    file.span,
  );
  unit.note(file.span, "readlink follows the reference file, which not every find would");
  return [outer(`$(readlink -f ${quote(word)} || printf %s ${quote(word)})`)];
}

/** Whether the file has to be read ahead of the search. A second find starts late too. */
function isFrozen(walk: Walk): boolean {
  const { unit, search } = walk;
  if (unit.choices.findPerStart || search.locate) readReferencesLate(walk);
  return unit.choices.frozen === true;
}

/** A file with the reference's time, for find's `-newer` and its like. */
export const timeReference = (walk: Walk, file: PathValue): Word =>
  isFrozen(walk) ? timeCopy(walk.unit, file) : followedWord(walk, file);

/** A file with the reference's time, for a script's `test`. */
export function scriptTimeReference(walk: Walk, file: PathValue): Word {
  readReferencesLate(walk);
  return isFrozen(walk) ? timeCopy(walk.unit, file) : pathWord(walk.unit, file);
}

/** The file's path, once it is known to be there: `test` would take a missing one for an answer. */
function existingFile(unit: Unit, file: PathValue): Word {
  const word = pathWord(unit, file);
  if (!unit.isFragment)
    unit.define(`exists ${quote(word)}`, "exists", () => [
      `ls -dL ${quote(word)} >/dev/null || exit`,
    ]);
  return word;
}

/** Compares device and inode numbers, which outlast the reference's name. */
function sameIdentity(walk: Walk, { file, span }: NodeOf<"sameAs">): Operand {
  const { unit } = walk;
  const original = factBefore(unit, "identity", pathWord(unit, file), span);
  const shell = (script: EntryScript): string =>
    `[ ${script.quote([script.facts.get("identity", SAME_AS, span)])} = ${script.quote(original)} ]`;
  const inode = outer(quote(original).replace(/^"\$(\w+)"$/, "$${$1#*:}"));
  return all([
    unit.has("-inum") ? primary("-inum", [inode]) : TRUE,
    emulate(walk, { construct: SAME_AS, span, shell }),
  ]);
}

export function sameAs(walk: Walk, test: NodeOf<"sameAs">): Operand {
  const { unit, search } = walk;
  const { file, span } = test;
  if (!unit.has("-samefile")) readReferencesLate(walk);
  if (isFrozen(walk) && (hasStat(unit) || actionsOf(search).some(changesFiles)))
    return sameIdentity(walk, test);
  if (unit.has("-samefile")) return checked("-samefile", followedWord(walk, file));
  const other = existingFile(unit, file);
  const shell = (script: EntryScript): string => `[ ${script.path} -ef ${script.quote(other)} ]`;
  return all([
    negate(typeTest(walk, ["link"])),
    emulate(walk, { construct: SAME_AS, span, shell }),
  ]);
}
