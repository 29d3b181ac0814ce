import { accepts, has } from "../../../targets/dialects/index.ts";
import { escapeForBackticks, optionNamed, readOptions } from "../../reader/index.ts";
import type { Call, PlacedFind, Stage, Xargs } from "../../reader/index.ts";
import type { Problem } from "../problem.ts";
import { type Edit, insert, replace } from "../text/edits.ts";
import { destroys } from "./effects.ts";
import {
  argumentOf,
  hasOpaqueParts,
  isOption,
  passesNamesOn,
  printing,
  terminatorOf,
} from "./expression.ts";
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

export function* xargsSplitsNames(find: PlacedFind): Iterable<Problem> {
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
      edits: [...endWithNul, readNul],
    };
  }
}

/** With no operand it does nothing that matters: `rm -f` succeeds, and `cat` reads an empty input. */
function toleratesNoOperands({ program = "", words }: Call): boolean {
  const { options, operands } = readOptions(words.slice(1), { valued: "", permutes: true });
  if (program === "rm") return operands.length === 0 && !!optionNamed(options, "-f", "--force");
  if (program.endsWith("grep")) return !optionNamed(options, "-r", "-R", "--recursive");
  return /^(?:cat|echo|printf|wc|head|tail|awk|sort|cut)$/.test(program);
}

/** With no test but `-type d`, the start path itself is printed. Whole trees are seldom empty. */
function findsSomething(find: PlacedFind, command: Call): boolean {
  if (hasOpaqueParts(find) || !find.xargs) return false;
  const isNegated = find.words.some(({ value }) => value === "!" || value === "-not");
  return find.primaries.every((node) =>
    node.name === "-type"
      ? (argumentOf(node) === "d" || !destroys(command)) && !isNegated
      : /^-print0?$/.test(node.name) || (isOption(node) && node.name !== "-mindepth"),
  );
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
  if (hidesErrors || toleratesNoOperands(xargs.command) || findsSomething(find, xargs.command))
    return;
  const systems = setting.systems.filter((system) => has(system, "xargs runs on empty input"));
  if (systems.length === 0) return;
  const program = xargs.command.program ?? "the command";
  yield {
    rule: "xargs-empty-input",
    span: xargs.name.span,
    message: `when nothing is found, xargs still runs ${program} once on ${systems.join(", ")}`,
    edits: setting.systems.every((system) => accepts(system, "xargs", "-r"))
      ? [insert(xargs.name.span.end, " -r")]
      : undefined,
  };
}
