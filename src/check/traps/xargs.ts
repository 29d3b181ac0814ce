import { has } from "../../../targets/dialects/index.ts";
import { optionNamed, readOptions, replacesImplicitPrint } from "../invocations.ts";
import type { Call, Invocation, Stage, Xargs } from "../invocations.ts";
import { type Edit, insert, replace } from "../text/edits.ts";
import { argumentOf, firstOperand, hasOpaqueParts, isOption, parenthesize } from "./expression.ts";
import type { Problem, Setting } from "./trap.ts";

const LINE_FILTERS = /^(?:[ef]?grep|sort|uniq|head|tail|tee|cat|tac|shuf)$/;

const passesNamesOn = ({ call }: Stage) => LINE_FILTERS.test(call?.program ?? "");
const readsPipe = (xargs: Xargs) =>
  !optionNamed(xargs.options, "-a", "--arg-file") &&
  // A variable where the command should be may hold options.
  !xargs.command?.words[0]?.splits;

/** How find ends the names that it prints, if it prints only names, and in one way. */
function terminatorOf(find: Invocation): "\n" | "\0" | undefined {
  const actions = find.primaries.filter(replacesImplicitPrint);
  const prints = actions.filter(({ name }) => /^-(?:print[0f]?|ls)$/.test(name));
  if (hasOpaqueParts(find) || (actions.length > 0 && prints.length === 0)) return undefined;
  if (prints.every(({ name }) => name === "-print")) return "\n";
  return prints.every(({ name }) => name === "-print0") ? "\0" : undefined;
}

function printWithNul(find: Invocation): Edit[] {
  const prints = find.primaries.filter(({ name }) => name === "-print");
  if (prints.length > 0) return prints.map(({ span }) => replace(span, "-print0"));
  const { expression } = find;
  const end = find.words.at(-1)?.span.end ?? find.span.end;
  const [first] =
    expression?.kind === "or" || expression?.kind === "comma" ? expression.operands : [];
  const group = first && expression ? parenthesize(find, firstOperand(first), expression) : [];
  return [...group, insert(end, " -print0")];
}

export function* xargsSplitsNames(find: Invocation): Iterable<Problem> {
  const index = find.pipeline.findIndex((stage) => !passesNamesOn(stage));
  const xargs = find.pipeline[index]?.xargs;
  const terminator = terminatorOf(find);
  if (!xargs?.command || !terminator || !readsPipe(xargs)) return;
  const isDirect = index === 0;
  const problem = (message: string, edits: Edit[]): Problem => ({
    rule: "xargs-splits-names",
    span: xargs.name.span,
    message,
    edits: isDirect ? edits : undefined,
  });
  const readNul = insert(xargs.name.span.end, " -0");
  if (xargs.nul && terminator === "\n") {
    yield problem("xargs -0 takes all of find's lines for one name", printWithNul(find));
  } else if (xargs.nul || xargs.delimiter !== undefined) return;
  else if (terminator === "\0") {
    yield problem("find ends names with NUL, which xargs does not expect without -0", [readNul]);
  } else {
    const marks = xargs.placeholder ? "quotes or backslashes" : "spaces, quotes or backslashes";
    const message = `without -print0 and -0, xargs mangles names that hold ${marks}`;
    yield problem(message, [...printWithNul(find), readNul]);
  }
}

/** `rm -f` with no operand does nothing, and succeeds. */
function toleratesNoOperands(command: Call): boolean {
  const { options, operands } = readOptions(command.words.slice(1), { valued: "", permutes: true });
  return (
    command.program === "rm" && operands.length === 0 && !!optionNamed(options, "-f", "--force")
  );
}

/** With no test but `-type d`, the start path itself is printed. */
function alwaysPrints(find: Invocation): boolean {
  if (hasOpaqueParts(find) || !find.xargs) return false;
  const isNegated = find.words.some(({ value }) => value === "!" || value === "-not");
  return find.primaries.every((node) =>
    node.name === "-type"
      ? argumentOf(node) === "d" && !isNegated
      : /^-print0?$/.test(node.name) || (isOption(node) && node.name !== "-mindepth"),
  );
}

export function* xargsEmptyInput(find: Invocation, { target }: Setting): Iterable<Problem> {
  const xargs = find.pipeline.find((stage) => stage.xargs)?.xargs;
  const between = find.pipeline.filter(({ span }) => xargs && span.end <= xargs.span.start);
  if (!xargs?.command || xargs.skipsEmpty || xargs.placeholder !== undefined) return;
  const keepsEmpty = (stage: Stage) =>
    passesNamesOn(stage) || /^(?:sed|cut|tr)$/.test(stage.call?.program ?? "");
  if (!readsPipe(xargs) || !between.every(keepsEmpty)) return;
  if (toleratesNoOperands(xargs.command) || alwaysPrints(find)) return;
  const systems = target.systems.filter((system) => has(system, "xargs runs on empty input"));
  if (systems.length === 0) return;
  const program = xargs.command.program ?? "the command";
  yield {
    rule: "xargs-empty-input",
    span: xargs.name.span,
    message: `when nothing is found, xargs still runs ${program} once on ${systems.join(", ")}`,
    edits: [insert(xargs.name.span.end, " -r")],
  };
}
