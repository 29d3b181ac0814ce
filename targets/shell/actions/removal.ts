import {
  actionsOf,
  type Expression,
  FILE_TYPES,
  isConstant,
  type NodeOf,
  someExpression,
} from "../../../grammar/ir/index.ts";
import { expressionOptions, leadingOptions } from "../find-options.ts";
import { prepareOwnFind } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { action, all, operandWords, primary } from "../syntax/operands.ts";
import { block } from "../syntax/statements.ts";
import { PLACEHOLDER, type Word } from "../syntax/words.ts";
import { lowerCondition } from "../tests/index.ts";
import { Refusal } from "../unit.ts";
import { followedStarts, type Walk } from "../walk.ts";
import type { Spelling } from "./spelling.ts";

const byCommand = (command: readonly Word[]): Spelling => ({
  batch: () => command,
  direct: () => [...command, PLACEHOLDER],
  shell: (script) => `${script.command(...command)} ${script.path}`,
});

/** Runs the command for a directory, and removes any other entry itself. */
const onDirectory = ({ path }: EntryScript, command: string): string =>
  `if [ -d ${path} ] && [ ! -L ${path} ]; then ${command}; else rm -f ${path}; fi`;

/** `-delete` turns on `-depth`, which turns off `-prune`. */
function allowsDelete({ search, types }: Walk): boolean {
  if (search.childrenFirst) return true;
  const prunes = actionsOf(search).some(
    (step) => step.kind === "prune" || (step.kind === "delete" && step.recursive),
  );
  return !types.includes("directory") && isConstant(search.skip, false) && !prunes;
}

function spellPlain(walk: Walk, { span }: NodeOf<"delete">): Spelling {
  const { unit, types } = walk;
  const meetsDirectory = types.includes("directory");
  // find takes such a start for the directory that it leads to, but it is the link that has to go.
  const meetsFollowedLink = meetsDirectory && followedStarts(walk).length > 0;
  const native: Spelling["native"] = () => {
    if (unit.has("-delete") && allowsDelete(walk) && !meetsFollowedLink) return action("-delete");
    unit.note(
      span,
      unit.has("-delete")
        ? "-delete would turn -prune off, or fail on a start path that is a link, so rm removes the entries"
        : "not every find has a -delete that reports its failures, so rm removes the entries",
    );
    return undefined;
  };
  if (!meetsDirectory) return { native, ...byCommand(["rm", "-f"]) };
  if (types.length === 1 && !meetsFollowedLink) return { native, ...byCommand(["rmdir"]) };
  if (unit.has("rm -d")) return { native, ...byCommand(["rm", "-df"]) };
  return { native, shell: (script) => onDirectory(script, `rmdir ${script.path}`) };
}

function recursiveCommand({ unit, search }: Walk, { span }: NodeOf<"delete">): string[] {
  if (!search.oneFilesystem) return ["rm", "-rf"];
  if (unit.has("rm -x")) return ["rm", "-rfx"];
  if (unit.has("rm --one-file-system")) return ["rm", "-rf", "--one-file-system"];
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
function removeUnskipped(script: EntryScript, remove: string): string {
  const { walk, unit } = script;
  const [name, kept, status, child] = ["remove", "kept", "result", "child"].map((wanted) =>
    unit.local(wanted),
  );
  const inside: Walk = { ...walk, types: FILE_TYPES, depths: { min: 1, max: Infinity } };
  const skip = lowerCondition(inside, walk.search.skip);
  prepareOwnFind(walk, skip);
  const test = operandWords(all([skip, primary("-prune"), action("-print")]), unit.has("-true"));
  // The entry itself is not tested again: it may be a start path, or changed by now.
  const sparesEntry = unit.has("-maxdepth");
  const [top, onEntry, onChild] = sparesEntry
    ? ['"$1" -mindepth "$2"', " 1", " 0"]
    : ['"$1"', "", ""];
  const find = `${script.command("find", ...leadingOptions(walk))} ${top} ${script.command(...expressionOptions(walk), ...test)}`;
  if (
    !script.prelude.some(
      (statement) => typeof statement !== "string" && statement.open === `${name}() (`,
    )
  ) {
    script.prelude.push(
      block(
        `${name}() (`,
        [
          `${kept}=$(${unit.choices.bytes ? "LC_ALL=C " : ""}${find} && echo .) || exit`,
          `case $${kept} in (.) exec ${remove} "$1" ;; ("$1"?.) exit 0 ;; esac`,
          `${status}=0`,
          block(
            `for ${child} in "$1"/* "$1"/.[!.]* "$1"/..?*; do`,
            [
              `[ ! -e "$${child}" ] && [ ! -L "$${child}" ] || ${name} "$${child}"${onChild} || ${status}=1`,
            ],
            "done",
          ),
          `exit $${status}`,
        ],
        ")",
      ),
    );
  }
  const call = `${name} ${script.path}${onEntry}`;
  return sparesEntry || walk.types.length === 1 ? call : onDirectory(script, call);
}

export function spellDelete(walk: Walk, step: NodeOf<"delete">): Spelling {
  const { search, types, unit } = walk;
  if (!step.recursive || !types.includes("directory")) return spellPlain(walk, step);
  const command = recursiveCommand(walk, step);
  if (isConstant(search.skip, false)) return byCommand(command);
  if (search.oneFilesystem)
    throw new Refusal(
      "`delete recursively` with both `skip` and `one filesystem`",
      "a script cannot tell where a filesystem ends",
      step.span,
    );
  if (!unit.has("-maxdepth")) refuseChangedSkip(walk);
  unit.note(
    step.span,
    "rm -rf alone would also remove what is skipped, so each directory is searched for that first",
  );
  return { shell: (script) => removeUnskipped(script, command.join(" ")) };
}
