import { actionsOf, type NodeOf, type PathValue, type Span } from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { all, checked, negate, type Operand, primary, TRUE } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { emulate } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { FACTS, hasStat, statOptions, withStat } from "../helpers/stat.ts";
import { datedFile } from "../helpers/temporary.ts";
import { changesFiles } from "../plan/effects.ts";
import { readReferencesLate } from "../plan/references.ts";
import { command, or, orExit, type Statement, test, withoutOutput } from "../sh/statements.ts";
import { keyOf, loneVariable, modified, output, type Word } from "../sh/words.ts";
import { early, once, pathWord } from "../values.ts";
import { typeTest } from "./types.ts";

const SAME_AS = "`same as`";

/** What stat says of the file before the search. */
export function factBefore(
  context: Context,
  fact: "mtime" | "identity",
  file: Word,
  span: Span,
): Word {
  const isTime = fact === "mtime";
  if (!hasStat(context)) {
    const construct = isTime ? "comparing these times" : "`same as` beside steps that change files";
    throw new Refusal(construct, "it has no stat to ask", span);
  }
  const read = withStat(context, (flavour) =>
    command("stat", "-L", ...statOptions(flavour, FACTS[fact][flavour]), file),
  );
  return once(context, isTime ? "limit" : "original", output(read), true);
}

/** A temporary file with the reference's time. */
function timeCopy(context: Context, file: PathValue): Word {
  const original = pathWord(context, file);
  return datedFile(context, `copy ${keyOf(original)}`, (copy) =>
    orExit(command("touch", "-r", original, copy)),
  );
}

/** A reference file as find must be given it, so that a link stands for what it leads to. */
function followedWord(walk: Walk, file: PathValue): Word {
  const { context, search } = walk;
  const word = pathWord(context, file);
  // A fragment keeps whatever the command's own options make of a link.
  if (context.isFragment) return word;
  if (
    context.has("followed reference") &&
    search.follow !== "nothing" &&
    !context.chose("resolved")
  ) {
    walk.options.add("-H");
    return word;
  }
  context.require(
    "mktemp",
    "a reference file in this place",
    "it has no readlink to follow that file",
    file.span,
  );
  context.note(file.span, "readlink follows the reference file, which not every find would");
  return early(
    output(or(command("readlink", "-f", word), !context.isPlain && command("printf", "%s", word))),
  );
}

/** Whether the file has to be read ahead of the search. A second find starts late too. */
function isFrozen(walk: Walk): boolean {
  const { context, search } = walk;
  if (context.chose("findPerStart") || search.locate) readReferencesLate(walk);
  return context.chose("frozen") === true;
}

/** A file with the reference's time, for find's `-newer` and its like. */
export const timeReference = (walk: Walk, file: PathValue): Word =>
  isFrozen(walk) ? timeCopy(walk.context, file) : followedWord(walk, file);

/** A file with the reference's time, for a script's `test`. */
export function scriptTimeReference(walk: Walk, file: PathValue): Word {
  readReferencesLate(walk);
  return isFrozen(walk) ? timeCopy(walk.context, file) : pathWord(walk.context, file);
}

/** The file's path, once it is known to be there: `test` would take a missing one for an answer. */
function existingFile(context: Context, file: PathValue): Word {
  const word = pathWord(context, file);
  if (!context.isFragment) context.check(orExit(withoutOutput(command("ls", "-dL", word))));
  return word;
}

/** Compares device and inode numbers, which outlast the reference's name. */
function sameIdentity(walk: Walk, { file, span }: NodeOf<"sameAs">): Operand {
  const { context } = walk;
  const original = factBefore(context, "identity", pathWord(context, file), span);
  const shell = ({ metadata }: EntryScript): Statement =>
    test(metadata.get("identity", SAME_AS, span), "=", original);
  const numbers = loneVariable(original);
  return all([
    numbers && context.has("-inum") ? primary("-inum", modified(numbers, "#*:")) : TRUE,
    emulate(walk, { construct: SAME_AS, span, shell }),
  ]);
}

export function sameAs(walk: Walk, node: NodeOf<"sameAs">): Operand {
  const { context, search } = walk;
  const { file, span } = node;
  if (!context.has("-samefile")) readReferencesLate(walk);
  if (isFrozen(walk) && (hasStat(context) || actionsOf(search).some(changesFiles)))
    return sameIdentity(walk, node);
  if (context.has("-samefile")) return checked("-samefile", followedWord(walk, file));
  const other = existingFile(context, file);
  const shell = ({ entry }: EntryScript): Statement => test(entry, "-ef", other);
  return all([
    negate(typeTest(walk, ["link"])),
    emulate(walk, { construct: SAME_AS, span, shell }),
  ]);
}
