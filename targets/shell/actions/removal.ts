import {
  actionsOf,
  type Expression,
  FILE_TYPES,
  isConstant,
  type NodeOf,
  operandsOf,
  someExpression,
} from "../../../grammar/ir/index.ts";
import { Refusal } from "../context.ts";
import { action, all, batch, type Operand, operandWords, primary } from "../find/operands.ts";
import { expressionOptions, findCommand, leadingOptions } from "../find/options.ts";
import { isAnchor } from "../find/starts.ts";
import { followedStarts, matchingStarts, type Walk } from "../find/walk.ts";
import { prepareOwnFind } from "../helpers/conditions.ts";
import { EntryScript } from "../helpers/entry-script.ts";
import { lowerCondition } from "../predicates/index.ts";
import {
  and,
  assign,
  caseOf,
  command,
  defineFunction,
  exit,
  forEach,
  inC,
  not,
  or,
  orExit,
  pipe,
  redirect,
  type Statement,
  subshell,
  test,
  toErrors,
  when,
} from "../sh/statements.ts";
import { ARGUMENTS, bare, output, PLACEHOLDER, syntax, variable, type Word } from "../sh/words.ts";
import type { Spelling } from "./spelling.ts";

const byCommand = (words: readonly Word[]): Spelling => ({
  batch: () => words,
  direct: () => [...words, PLACEHOLDER],
  shell: ({ entry }) => command(...words, entry),
});

/** Runs the statement for a directory, and removes any other entry itself. */
const onDirectory = ({ entry }: EntryScript, removal: Statement): Statement =>
  when(and(test("-d", entry), not(test("-L", entry))), removal, command("rm", "-f", entry));

/** `-delete` turns on `-depth`, which turns off `-prune`. */
function allowsDelete({ search, types }: Walk): boolean {
  if (search.childrenFirst) return true;
  const prunes = actionsOf(search).some(
    (step) => step.kind === "prune" || (step.kind === "delete" && step.recursive),
  );
  return !types.includes("directory") && isConstant(search.skip, false) && !prunes;
}

/** BSD's `-delete` hides a failure, so nothing can depend on it, and what it left is looked for later. */
function quietDelete(walk: Walk, step: NodeOf<"delete">): Operand | undefined {
  const { context, search, types } = walk;
  // Older ones refuse a start path that holds a slash.
  const refusesStart = matchingStarts(walk).some(
    (start) => !isAnchor(start) && start.literal?.includes("/") !== false,
  );
  if (!context.has("-delete quietly") || refusesStart || actionsOf(search).at(-1) !== step)
    return undefined;
  if (context.isPlain) return action("-delete");
  context.note(step.span, "this -delete exits 0 when it fails, so ls looks for what is left");
  const left = redirect(command("ls", "-d", ARGUMENTS), "2>&", "-");
  // Of a directory that is not empty, find says nothing at all.
  const mayBeFull =
    types.includes("directory") &&
    !operandsOf("and", search.where).some(({ kind }) => kind === "empty");
  const naming = pipe(
    left,
    inC(command("sed", "s/^/not deleted: /")),
    toErrors(command("grep", ".")),
  );
  const check = new EntryScript(walk, true).shellCommand(
    mayBeFull ? not(naming) : test("-z", output(left)),
  );
  return all([action("-delete"), batch(check)]);
}

function spellPlain(walk: Walk, step: NodeOf<"delete">): Spelling {
  const { context, types } = walk;
  const meetsDirectory = types.includes("directory");
  // find takes such a start for the directory that it leads to, but it is the link that has to go.
  const meetsFollowedLink = meetsDirectory && followedStarts(walk).length > 0;
  const native: Spelling["native"] = () => {
    const isAllowed = allowsDelete(walk) && !meetsFollowedLink;
    const own = isAllowed && (context.has("-delete") ? action("-delete") : quietDelete(walk, step));
    if (own) return own;
    const obstacle = isAllowed
      ? "-delete is missing here, or would hide a failure"
      : meetsFollowedLink
        ? "-delete would fail on a start path that is a link"
        : "-delete would turn -prune off";
    context.note(step.span, `${obstacle}, so another program removes the entries`);
    return undefined;
  };
  if (!meetsDirectory) return { native, ...byCommand(["rm", "-f"]) };
  if (types.length === 1 && !meetsFollowedLink) return { native, ...byCommand(["rmdir"]) };
  if (context.has("rm -d")) return { native, ...byCommand(["rm", "-df"]) };
  return { native, shell: (script) => onDirectory(script, command("rmdir", script.entry)) };
}

function recursiveCommand({ context, search }: Walk, { span }: NodeOf<"delete">): string[] {
  if (!search.oneFilesystem) return ["rm", "-rf"];
  if (context.has("rm -x")) return ["rm", "-rfx"];
  if (context.has("rm --one-file-system")) return ["rm", "-rf", "--one-file-system"];
  throw new Refusal(
    "`delete recursively` with `one filesystem`",
    "no option that keeps rm on one filesystem is common to it",
    span,
  );
}

/** No step changes what these find in a directory. */
const LASTING_TESTS: readonly Expression["kind"][] = [
  "and",
  "or",
  "not",
  "glob",
  "matches",
  "hidden",
  "type",
];

/** Where the entry itself has to meet `skip` again, the answer must not have changed. */
function refuseChangedSkip({ search }: Walk): void {
  const isDisturbed = search.childrenFirst || actionsOf(search).some(({ kind }) => kind === "run");
  if (isDisturbed && someExpression(search.skip, ({ kind }) => !LASTING_TESTS.includes(kind))) {
    throw new Refusal(
      "`delete recursively` with this `skip`",
      "its find has no -mindepth, so it would test a directory again after the steps changed it",
      search.skip.span,
    );
  }
}

/** Removes whole what holds nothing that is skipped, and goes through the rest entry by entry. */
function removeUnskipped(script: EntryScript, remove: readonly string[]): Statement {
  const { walk, context } = script;
  const [kept, result, child] = [
    script.local("kept"),
    script.local("result"),
    script.local("child"),
  ];
  const [name, top] = ["_findc_remove", variable("1")];
  const inside: Walk = { ...walk, types: FILE_TYPES, depths: { min: 1, max: Infinity } };
  const skip = lowerCondition(inside, walk.search.skip);
  prepareOwnFind(walk, skip);
  const tests = operandWords(context, all([skip, primary("-prune"), action("-print")]));
  // The entry itself is not tested again: it may be a start path, or changed by now.
  const sparesEntry = context.has("-maxdepth");
  const depth = sparesEntry ? ["-mindepth", variable("2")] : [];
  const again = (path: Word, from: string): Statement =>
    command(name, path, ...(sparesEntry ? [from] : []));
  const find = findCommand(context, [
    ...leadingOptions(walk),
    top,
    ...depth,
    ...expressionOptions(walk),
    ...tests,
  ]);
  const body = subshell(
    orExit(assign(kept.name, output(and(find, command("echo", "."))))),
    caseOf(kept, [["."], command("exec", ...remove, top)], [[[top, syntax("?.")]], exit("0")]),
    assign(result.name, "0"),
    command("set", "+f"),
    forEach(
      child.name,
      or(
        and(not(test("-e", child)), not(test("-L", child))),
        again(child, "0"),
        assign(result.name, "1"),
      ),
      ["/*", "/.[!.]*", "/..?*"].map((pattern) => [top, syntax(pattern)]),
    ),
    exit(bare(result)),
  );
  script.before(defineFunction(name, body));
  const removal = again(script.entry, "1");
  return sparesEntry || walk.types.length === 1 ? removal : onDirectory(script, removal);
}

export function spellDelete(walk: Walk, step: NodeOf<"delete">): Spelling {
  const { search, types, context } = walk;
  if (!step.recursive || !types.includes("directory")) return spellPlain(walk, step);
  const remove = recursiveCommand(walk, step);
  if (isConstant(search.skip, false)) return byCommand(remove);
  if (search.oneFilesystem)
    throw new Refusal(
      "`delete recursively` with both `skip` and `one filesystem`",
      "a script cannot tell where a filesystem ends",
      step.span,
    );
  if (!context.has("-maxdepth")) refuseChangedSkip(walk);
  context.note(
    step.span,
    "rm -rf alone would also remove what is skipped, so each directory is searched for that first",
  );
  return { shell: (script) => removeUnskipped(script, remove) };
}
