import { accepts, has } from "../../../targets/dialects/index.ts";
import { escapeForBackticks, optionNamed, readOptions } from "../../reader/index.ts";
import type { Call, FindNode, PlacedFind, Stage, Xargs } from "../../reader/index.ts";
import { list } from "../../translate/task.ts";
import type { Problem } from "../problem.ts";
import { type Edit, insert, replace } from "../text/edits.ts";
import { destroys } from "./effects.ts";
import {
  argumentOf,
  chainOf,
  isNamed,
  NAME_TESTS,
  PATH_TESTS,
  isOption,
  passesNamesOn,
  printing,
  terminatorOf,
} from "./expression.ts";
import { hasPlainNames, listsOwnFiles } from "./names.ts";
import type { Setting } from "./trap.ts";

const SHELLCHECK_SPLITS = 2038;

const readsPipe = (xargs: Xargs) =>
  !optionNamed(xargs.options, "-a", "--arg-file") &&
  // A variable where the command should be may hold options.
  !xargs.command?.words[0]?.splits;

function printWithNul(find: PlacedFind): Edit[] {
  const prints = find.primaries.filter(({ name }) => name === "-print");
  return prints.length > 0
    ? prints.map(({ span }) => replace(span, "-print0"))
    : printing(find, "-print0");
}

export function* xargsSplitsNames(find: PlacedFind, { script }: Setting): Iterable<Problem> {
  const stage = find.pipeline.find((candidate) => !passesNamesOn(candidate));
  const terminator = terminatorOf(find);
  const xargs = stage?.xargs;
  if (!xargs?.command || !stage || !terminator || !readsPipe(xargs)) return;
  const isDirect = stage === find.pipeline[0];
  const endWithNul = isDirect
    ? printWithNul(find)
    : [insert(stage.span.start, escapeForBackticks(String.raw`tr '\n' '\0' | `, find.backticks))];
  const readNul = insert(xargs.name.span.end, " -0");
  const problem = { rule: "xargs-splits-names", span: xargs.name.span } as const;
  if (xargs.nul && terminator === "\n") {
    yield {
      ...problem,
      message: "xargs -0 takes all of find's lines for one name",
      edits: endWithNul,
    };
  } else if (xargs.nul || xargs.delimiter !== undefined) return;
  else if (terminator === "\0") {
    const message = "find ends names with NUL, which xargs does not expect without -0";
    yield { ...problem, message, edits: [readNul] };
  } else {
    const isDestructive = destroys(xargs.command);
    if (hasPlainNames(find, isDestructive) || (!isDestructive && listsOwnFiles(find, script)))
      return;
    const marks = xargs.placeholder ? "quotes or backslashes" : "spaces, quotes or backslashes";
    yield {
      ...problem,
      message: `without -print0 and -0, xargs breaks names that hold ${marks}`,
      shellcheck: SHELLCHECK_SPLITS,
      edits: [...endWithNul, readNul],
    };
  }
}

const FAILS =
  /^(?:rm|rmdir|unlink|shred|mv|cp|ln|install|ch(?:mod|own|grp)|touch|truncate|mkdir|stat|file|strip|basename|dirname|readlink|realpath|tar|zip|unzip|kill)$/;

/** What a program does with no operands, if it is known to do harm. `rm -f` and `cat` do none. */
function harmOfNoOperands(command: Call): string | undefined {
  const { program = "", words } = command;
  const { options, operands } = readOptions(words.slice(1), { valued: "", permutes: true });
  if (program === "rm" && operands.length === 0 && optionNamed(options, "-f", "--force"))
    return undefined;
  const recurses = program.endsWith("grep") && optionNamed(options, "-r", "-R", "--recursive");
  if (recurses || /^(?:ls|du)$/.test(program)) return "takes the current directory";
  if (/^(?:md5|sha\d*)sum$/.test(program)) return "prints a sum for no file";
  return FAILS.test(program) || destroys(command) ? "fails" : undefined;
}

/** With no test but `-type d`, the start path itself is printed. Whole trees are seldom empty. */
function findsSomething(find: PlacedFind, command: Call): boolean {
  const narrows = (node: FindNode): boolean => {
    if (node.kind === "not") return !isNamed(node.operand, ...NAME_TESTS, ...PATH_TESTS);
    if (isNamed(node, "-type")) return argumentOf(node) !== "d" && destroys(command);
    return isOption(node) ? isNamed(node, "-mindepth") : !isNamed(node, "-print", "-print0");
  };
  return !find.expression || !chainOf(find.expression).some(narrows);
}

export function* xargsEmptyInput(find: PlacedFind, setting: Setting): Iterable<Problem> {
  const stage = find.pipeline.find(({ xargs }) => xargs);
  const xargs = stage?.xargs;
  if (!xargs?.command || xargs.skipsEmpty || xargs.placeholder !== undefined) return;
  const between = find.pipeline.filter(({ span }) => span.end <= xargs.span.start);
  const keepsEmpty = (filter: Stage) =>
    passesNamesOn(filter) || /^(?:sed|cut|tr)$/.test(filter.call?.program ?? "");
  if (
    !readsPipe(xargs) ||
    !between.every(keepsEmpty) ||
    find.primaries.some(({ exec }) => exec?.batched)
  )
    return;
  const hidesErrors = stage?.redirections.some(({ descriptor }) => descriptor === 2);
  const harm = harmOfNoOperands(xargs.command);
  if (!harm || (hidesErrors && harm === "fails") || findsSomething(find, xargs.command)) return;
  const systems = setting.systems.filter((system) => has(system, "xargs runs on empty input"));
  if (systems.length === 0) return;
  yield {
    rule: "xargs-empty-input",
    span: xargs.name.span,
    message: `when nothing is found, xargs on ${list(systems)} still runs ${xargs.command.program}, which then ${harm}`,
    edits: setting.systems.every((system) => accepts(system, "xargs", "-r"))
      ? [insert(xargs.name.span.end, " -r")]
      : undefined,
  };
}
