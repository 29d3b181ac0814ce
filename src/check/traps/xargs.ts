import { accepts, has } from "../../../targets/dialects/index.ts";
import { escapeForBackticks, optionNamed, readOptions } from "../../reader/index.ts";
import type { Call, FindNode, PlacedFind, Stage, Xargs } from "../../reader/index.ts";
import { list } from "../../translate/task.ts";
import type { Problem } from "../problem.ts";
import { type Edit, insert, replace, slice } from "../text/edits.ts";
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
import { destroys } from "./effects.ts";
import { hasPlainNames, spellsOutNames } from "./names.ts";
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
    const marks = xargs.placeholder ? "quotes or backslashes" : "spaces, quotes or backslashes";
    yield {
      ...problem,
      message: `without -print0 and -0, xargs breaks names that hold ${marks}`,
      shellcheck: SHELLCHECK_SPLITS,
      isSlight: hasPlainNames(find, script, slice(find.script, stage.span)),
      edits: [...endWithNul, readNul],
    };
  }
}

const FAILS =
  /^(?:rm|rmdir|unlink|shred|mv|cp|ln|install|ch(?:mod|own|grp)|touch|truncate|mkdir|stat|file|strip|basename|dirname|readlink|realpath|tar|zip|unzip|kill)$/;

/** What a program does with no operands, if it is known to do harm. */
function harmOfNoOperands({ program = "", words }: Call): string | undefined {
  const recurses =
    program.endsWith("grep") && words.some(({ source }) => /^-\w*[rR]|^--recursive/.test(source));
  if (recurses || /^(?:ls|du)$/.test(program)) return "takes the current directory";
  if (/^(?:md5|sha\d*)sum$/.test(program)) return "prints a sum for no file";
  return FAILS.test(program) ? "fails" : undefined;
}

function isForcedRemoval({ program, words }: Call): boolean {
  const { options, operands } = readOptions(words.slice(1), { valued: "", permutes: true });
  return program === "rm" && operands.length === 0 && !!optionNamed(options, "-f", "--force");
}

/** What must hold of an entry for it to be printed, apart from the names that are left out. */
function narrowingTests({ expression }: PlacedFind): FindNode[] {
  return (expression ? chainOf(expression) : []).filter((node) => {
    if (node.kind === "not") return !isNamed(node.operand, ...NAME_TESTS, ...PATH_TESTS);
    return isOption(node) ? isNamed(node, "-mindepth") : !isNamed(node, "-print", "-print0");
  });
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
  const types = narrowingTests(find).map((test) => isNamed(test, "-type") && argumentOf(test));
  // With no test but `-type d`, the start path itself is printed.
  if (isForcedRemoval(xargs.command) || types.every((type) => type === "d")) return;
  const isWholeTree = types.every(Boolean) && !/^(?:rm|mv)$/.test(xargs.command.program ?? "");
  // Whoever looks up a file by its whole name, and leaves it as it is, expects it to be there.
  const isLookup = spellsOutNames(find.expression) && !destroys(xargs.command);
  const systems = setting.systems.filter((system) => has(system, "xargs runs on empty input"));
  if (systems.length === 0) return;
  yield {
    rule: "xargs-empty-input",
    span: xargs.name.span,
    message: `when nothing is found, xargs on ${list(systems)} still runs ${xargs.command.program ?? "the command"}${harm ? `, which then ${harm}` : ""}`,
    isSlight: !harm || isWholeTree || ((hidesErrors || isLookup) && harm === "fails"),
    edits: setting.systems.every((system) => accepts(system, "xargs", "-r"))
      ? [insert(xargs.name.span.end, " -r")]
      : undefined,
  };
}
