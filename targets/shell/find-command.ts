import { type Amount, isConstant, type Search, type Span } from "../../grammar/ir/index.ts";
import { expressionOptions, followOptions, leadingOptions } from "./find-options.ts";
import { emulate } from "./script/conditions.ts";
import { startOfEntry } from "./script/fields.ts";
import { answerOn } from "./starts.ts";
import {
  deciding,
  doing,
  mishandlesBatch,
  render,
  reportingEveryBatch,
} from "./steps/decisions.ts";
import { fedStages } from "./steps/batches.ts";
import { isStop, type Move, someMove } from "./steps/moves.ts";
import { Planner } from "./steps/planner.ts";
import {
  action,
  all,
  any,
  FALSE,
  holds,
  negate,
  type Operand,
  operandWords,
  primary,
  PRUNE,
  someOperand,
  TRUE,
} from "./syntax/operands.ts";
import { type Job, pipe } from "./syntax/jobs.ts";
import { outer, quote, quoteAll, textOf, type Word } from "./syntax/words.ts";
import { depthAtLeast, plus } from "./tests/depth.ts";
import { lowerCondition } from "./tests/index.ts";
import { typeTest } from "./tests/types.ts";
import { Reconsider, Refusal, type Unit } from "./unit.ts";
import { amountWord } from "./values.ts";
import { isOneOf, type Walk } from "./walk.ts";

const known = (amount: Amount | undefined, otherwise: number): number =>
  typeof amount === "number" ? amount : otherwise;

/** The walk as it is for the entries that reach the steps. */
export function narrowed(walk: Walk): Walk {
  const { types, depth } = walk.search;
  return { ...walk, types, depths: { min: known(depth.min, 0), max: known(depth.max, Infinity) } };
}

const guardsLoops = (unit: Unit, { follow }: Search): boolean =>
  follow === "links" && !unit.has("loop detection") && unit.has("posix");

/** True of a directory that is also one of its own ancestors. */
function loopTest(walk: Walk): Operand {
  const { unit, search } = walk;
  if (!guardsLoops(unit, search)) return FALSE;
  const test = emulate(walk, {
    construct: "a loop of links",
    span: search.span,
    shell: (script) => {
      const [above, start] = [unit.local("above"), script.quote(startOfEntry(script))];
      const climb = `while [ "\${#${above}}" -gt "\${#${unit.local("top")}}" ]; do ${above}=\${${above}%/*}; [ ${script.path} -ef "$${above}/" ] && exit 0; done`;
      return `${above}=${script.entry.code}; ${unit.local("top")}=${start}; ${climb}; exit 1`;
    },
  });
  return all([typeTest(walk, ["directory"]), test]);
}

/** Whether anything has to be kept from being entered. */
export const hasSkip = (unit: Unit, search: Search): boolean =>
  !isConstant(search.skip, false) || guardsLoops(unit, search);

function skipTest(walk: Walk, seesStarts: boolean): Operand {
  const { search, unit } = walk;
  const { skip } = search;
  if (!isConstant(skip, false))
    unit.require("posix", "`skip`", "its find has no -prune", skip.span);
  const below: Walk = { ...walk, depths: { ...walk.depths, min: seesStarts ? 0 : 1 } };
  const atRisk = seesStarts ? walk.starts.filter((start) => answerOn(start, skip) !== false) : [];
  if (atRisk.length > 0)
    unit.note(skip.span, "`skip` never applies to a start path, so that is ruled out");
  const [test, notStart] = [lowerCondition(below, skip), negate(isOneOf(below, atRisk))];
  return any([
    all(holds(test, "acts") || holds(test, "emulated") ? [notStart, test] : [test, notStart]),
    loopTest(walk),
  ]);
}

/** Everything that find tests before `where`: types, and depths that no option limits. */
export function candidateTest(walk: Walk, testsMin: boolean, testsMax: boolean): Operand {
  const { unit, search } = walk;
  const { depth, span } = search;
  const temporary = unit.choices.temporary ? unit.temporaryDirectory().code.slice(1) : undefined;
  return all([
    testsMin ? depthAtLeast(walk, depth.min, span) : TRUE,
    testsMax && depth.max !== undefined
      ? negate(depthAtLeast(walk, plus(depth.max, 1), span))
      : TRUE,
    typeTest(walk, search.types),
    temporary ? negate(primary("-path", ["*/", outer(`\${${temporary}##*/}`), "*"])) : TRUE,
  ]);
}

/** Where find has no `-maxdepth`, it is pruned at that depth. */
function depthPrune(walk: Walk, max: Amount, span: Span): Operand {
  return any([negate(depthAtLeast(walk, max, span)), PRUNE]);
}

function expressionOf(
  outerWalk: Walk,
  movesFor: (walk: Walk) => readonly Move[],
  hasMinOption: boolean,
): Operand {
  const { unit, search } = outerWalk;
  const { depth, span } = search;
  const hasMaxOption = unit.has("-maxdepth");
  const isCutOff = hasMaxOption || !search.childrenFirst;
  const depths = {
    min: hasMinOption ? known(depth.min, 0) : 0,
    max: isCutOff ? known(depth.max, Infinity) : Infinity,
  };
  const walk: Walk = { ...outerWalk, depths };
  const inner = narrowed(walk);
  const where = all([
    candidateTest(walk, !hasMinOption, !isCutOff),
    lowerCondition(inner, search.where),
  ]);
  const moves = movesFor(inner);
  const planner = new Planner(inner, where, moves);
  const skip = skipTest(walk, depths.min === 0);
  const cut =
    depth.max !== undefined && !hasMaxOption && isCutOff
      ? depthPrune({ ...walk, depths: { ...depths, max: Infinity } }, depth.max, span)
      : TRUE;
  const skipping = deciding(skip, doing(PRUNE), planner.plan());
  const expression = render(unit, doing(cut, new Planner(walk, TRUE, []).guarded(skip, skipping)));
  const losesBatch =
    mishandlesBatch(unit, expression) ||
    (holds(expression, "batch") &&
      !unit.has("batch at -quit") &&
      !unit.choices.scripted &&
      someMove(moves, isStop) &&
      unit.has("-quit"));
  if (losesBatch) throw new Reconsider(unit.choices.scripted ? "xargsBatches" : "scripted");
  if (
    !unit.has("posix") &&
    someOperand(
      expression,
      (node) => node.kind === "not" || (node.kind === "primary" && node.batch),
    )
  ) {
    throw new Refusal("this search", "its find has neither ! nor -exec … +", span);
  }
  return unit.choices.thorough ? reportingEveryBatch(unit, expression) : expression;
}

const ACTIONS = new Set([
  "-print",
  "-print0",
  "-printf",
  "-fprint",
  "-fprint0",
  "-fprintf",
  "-ls",
  "-fls",
  "-delete",
  "-exec",
]);

function findWords(
  walk: Walk,
  movesFor: (walk: Walk) => readonly Move[],
): { words: Word[]; expression: Operand } {
  const { unit, search } = walk;
  const { depth, span } = search;
  const isLimited = depth.min !== 0 || depth.max !== undefined;
  if (isLimited || search.childrenFirst || search.oneFilesystem)
    unit.requirePosix("a limit or an order for the walk", span);
  // -mindepth would keep -prune from the levels above it.
  let hasMinOption =
    depth.min !== 0 && unit.has("-maxdepth") && (depth.min === 1 || !hasSkip(unit, search));
  let expression = expressionOf(walk, movesFor, hasMinOption);
  const isPositional =
    !unit.has("global depth limits") &&
    expression.kind === "or" &&
    (hasMinOption || (search.childrenFirst && depth.max !== undefined && unit.has("-maxdepth")));
  const canGroup = unit.has("batch in parentheses") || !holds(expression, "batch");
  if (isPositional && !canGroup) {
    if (search.childrenFirst && depth.max !== undefined) unit.choose("scripted");
    hasMinOption = false;
    expression = expressionOf(walk, movesFor, false);
  }
  const body =
    expression === TRUE
      ? []
      : operandWords(expression, unit.has("-true"), isPositional && canGroup ? "and" : "or");
  // With no action at all, find would print.
  const idle = body.some((word) => ACTIONS.has(textOf(word) ?? ""))
    ? []
    : operandWords({ kind: "and", operands: [FALSE, action("-print")] }, unit.has("-true"));
  const hasDelete = body.some((word) => word === "-delete");
  const words = [
    "find",
    ...leadingOptions(walk),
    ...followOptions(walk),
    ...walk.starts.map(({ word }) => word),
    ...(search.oneFilesystem ? ["-xdev"] : []),
    ...(search.childrenFirst && !hasDelete ? ["-depth"] : []),
    ...(hasMinOption ? ["-mindepth", amountWord(unit, depth.min)] : []),
    ...(depth.max !== undefined && unit.has("-maxdepth")
      ? ["-maxdepth", amountWord(unit, depth.max)]
      : []),
    ...expressionOptions(walk),
    ...body,
    ...idle,
  ];
  return { words, expression };
}

/** One find, which does the moves to each entry that the search selects. */
export function findJob(
  walk: Walk,
  movesFor: (walk: Walk) => readonly Move[],
): { job: Job; runsCommands: boolean } {
  const { unit } = walk;
  const { words, expression } = findWords(walk, movesFor);
  const stages = fedStages(walk, expression);
  words.forEach((word, at) => {
    if (typeof word === "string" && /^-f(print[0f]?|ls)$/.test(word))
      unit.opened.add(quote(words[at + 1] ?? ""));
  });
  const locale = unit.choices.bytes ? "LC_ALL=C " : "";
  const find: Job = { kind: "command", text: (quoting) => locale + quoteAll(words, quoting) };
  return { job: pipe(find, ...stages), runsCommands: stages.length > 0 || words.includes("-exec") };
}
