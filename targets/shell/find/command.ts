import { type Amount, isConstant, type Search, type Span } from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { fedStages } from "../emit/batches.ts";
import { emulate } from "../helpers/conditions.ts";
import { startOfEntry } from "../helpers/fields.ts";
import { temporaryRoot } from "../helpers/temporary.ts";
import {
  deciding,
  doing,
  mishandlesBatch,
  render,
  reportingEveryBatch,
} from "../plan/decisions.ts";
import { isStop } from "../plan/effects.ts";
import { Placement } from "../plan/placement.ts";
import { someTask, type Task } from "../plan/tasks.ts";
import { depthAtLeast } from "../predicates/depth.ts";
import { lowerCondition } from "../predicates/index.ts";
import { typeTest } from "../predicates/types.ts";
import {
  and,
  assign,
  exit,
  list,
  loopWhile,
  pipe,
  type Statement,
  test,
} from "../sh/statements.ts";
import { GAP, keyOf, modified, textOf, type Word } from "../sh/words.ts";
import { amountWord, plus } from "../values.ts";
import {
  action,
  all,
  any,
  conjuncts,
  FALSE,
  holds,
  negate,
  type Operand,
  operandWords,
  primariesOf,
  primary,
  PRUNE,
  someOperand,
  TRUE,
} from "./operands.ts";
import { expressionOptions, findCommand, followOptions, leadingOptions } from "./options.ts";
import { answerOn } from "./starts.ts";
import { isOneOf, type Walk } from "./walk.ts";

const known = (amount: Amount | undefined, otherwise: number): number =>
  typeof amount === "number" ? amount : otherwise;

/** The walk as it is for the entries that reach the steps. */
export function narrowed(walk: Walk): Walk {
  const { types, depth } = walk.search;
  return { ...walk, types, depths: { min: known(depth.min, 0), max: known(depth.max, Infinity) } };
}

const guardsLoops = (context: Context, { follow }: Search): boolean =>
  follow === "links" && !context.has("loop detection") && context.has("posix");

/** True of a directory that is also one of its own ancestors. */
function loopTest(walk: Walk): Operand {
  const { context, search } = walk;
  if (!guardsLoops(context, search)) return FALSE;
  const isLoop = emulate(walk, {
    construct: "a loop of links",
    span: search.span,
    shell: (script) => {
      const [above, top] = [script.local("above"), script.local("top")];
      const climb = loopWhile(
        test({ ...above, isLength: true }, "-gt", { ...top, isLength: true }),
        assign(above.name, modified(above, "%/*")),
        and(test(script.entry, "-ef", [above, "/"]), exit("0")),
      );
      return list(
        assign(above.name, script.entry),
        assign(top.name, startOfEntry(script)),
        climb,
        exit("1"),
      );
    },
  });
  return all([typeTest(walk, ["directory"]), isLoop]);
}

/** Whether anything has to be kept from being entered. */
export const hasSkip = (context: Context, search: Search): boolean =>
  !isConstant(search.skip, false) || guardsLoops(context, search);

function skipTest(walk: Walk, seesStarts: boolean): Operand {
  const { search, context } = walk;
  const { skip } = search;
  if (!isConstant(skip, false))
    context.require("posix", "`skip`", "its find has no -prune", skip.span);
  const below: Walk = { ...walk, depths: { ...walk.depths, min: seesStarts ? 0 : 1 } };
  const atRisk = seesStarts ? walk.starts.filter((start) => answerOn(start, skip) !== false) : [];
  if (atRisk.length > 0)
    context.note(skip.span, "`skip` never applies to a start path, so that is ruled out");
  const [test, notStart] = [lowerCondition(below, skip), negate(isOneOf(below, atRisk))];
  return any([
    all(holds(test, "acts") || holds(test, "emulated") ? [notStart, test] : [test, notStart]),
    loopTest(walk),
  ]);
}

/** Everything that find tests before `where`: types, and depths that no option limits. */
export function candidateTest(walk: Walk, testsMin: boolean, testsMax: boolean): Operand {
  const { context, search } = walk;
  const { depth, span } = search;
  const temporary = context.chose("hiddenTemporary") && modified(temporaryRoot(context), "##*/");
  return all([
    testsMin ? depthAtLeast(walk, depth.min, span) : TRUE,
    testsMax && depth.max !== undefined
      ? negate(depthAtLeast(walk, plus(depth.max, 1), span))
      : TRUE,
    typeTest(walk, search.types),
    temporary ? negate(primary("-path", ["*/", temporary, "*"])) : TRUE,
  ]);
}

/** Where find has no `-maxdepth`, it is pruned at that depth. */
function depthPrune(walk: Walk, max: Amount, span: Span): Operand {
  return any([negate(depthAtLeast(walk, max, span)), PRUNE]);
}

function expressionOf(
  outerWalk: Walk,
  tasksFor: (walk: Walk) => readonly Task[],
  hasMinOption: boolean,
): Operand {
  const { context, search } = outerWalk;
  const { depth, span } = search;
  const hasMaxOption = context.has("-maxdepth");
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
  const tasks = tasksFor(inner);
  const placement = new Placement(inner, where, tasks);
  const skip = skipTest(walk, depths.min === 0);
  const cut =
    depth.max !== undefined && !hasMaxOption && isCutOff
      ? depthPrune({ ...walk, depths: { ...depths, max: Infinity } }, depth.max, span)
      : TRUE;
  const skipping = deciding(skip, doing(PRUNE), placement.decision());
  const expression = render(
    context,
    doing(cut, new Placement(walk, TRUE, []).guarded(skip, skipping)),
  );
  const losesBatch =
    mishandlesBatch(context, expression) ||
    (holds(expression, "batch") &&
      !context.has("batch at -quit") &&
      !context.chose("scripted") &&
      someTask(tasks, isStop) &&
      context.has("-quit"));
  if (losesBatch) context.needOneOf(["scripted", "xargsBatches"], span);
  if (
    !context.has("posix") &&
    someOperand(
      expression,
      (node) => node.kind === "not" || (node.kind === "primary" && node.batch),
    )
  ) {
    throw new Refusal("this search", "its find has neither ! nor -exec … +", span);
  }
  return context.chose("everyStatus") ? reportingEveryBatch(context, expression) : expression;
}

function findWords(
  walk: Walk,
  tasksFor: (walk: Walk) => readonly Task[],
): { words: Word[]; expression: Operand } {
  const { context, search } = walk;
  const { depth, span } = search;
  const isLimited = depth.min !== 0 || depth.max !== undefined;
  if (isLimited || search.childrenFirst || search.oneFilesystem)
    context.requirePosix("a limit or an order for the walk", span);
  // -mindepth would keep -prune from the levels above it.
  let hasMinOption =
    depth.min !== 0 && context.has("-maxdepth") && (depth.min === 1 || !hasSkip(context, search));
  let expression = expressionOf(walk, tasksFor, hasMinOption);
  const isPositional =
    !context.has("global depth limits") &&
    expression.kind === "or" &&
    (hasMinOption || (search.childrenFirst && depth.max !== undefined && context.has("-maxdepth")));
  const canGroup = context.has("batch in parentheses") || !holds(expression, "batch");
  if (isPositional && !canGroup) {
    if (search.childrenFirst && depth.max !== undefined) context.need("scripted");
    hasMinOption = false;
    expression = expressionOf(walk, tasksFor, false);
  }
  const actions = primariesOf(expression).filter(({ words: [name] }) =>
    /^-(exec|f?print[0f]?|f?ls|delete)$/.test(textOf(name ?? "") ?? ""),
  );
  // With no action at all, find prints by itself.
  const printsAnyway =
    context.isPlain &&
    actions.length === 1 &&
    actions[0]?.words[0] === "-print" &&
    conjuncts(expression).at(-1) === actions[0];
  const written = printsAnyway ? all(conjuncts(expression).slice(0, -1)) : expression;
  const body =
    written === TRUE ? [] : operandWords(context, written, isPositional && canGroup ? "and" : "or");
  const idle =
    actions.length > 0
      ? []
      : operandWords(context, { kind: "and", operands: [FALSE, action("-print")] });
  const hasDelete = actions.some(({ words: [name] }) => name === "-delete");
  const words = [
    ...leadingOptions(walk),
    ...followOptions(walk),
    ...walk.starts.flatMap(({ word }) => [GAP, word]),
    GAP,
    ...(search.oneFilesystem ? ["-xdev"] : []),
    ...(search.childrenFirst && !hasDelete ? ["-depth"] : []),
    ...(hasMinOption ? ["-mindepth", amountWord(context, depth.min)] : []),
    ...(depth.max !== undefined && context.has("-maxdepth")
      ? ["-maxdepth", amountWord(context, depth.max)]
      : []),
    ...expressionOptions(walk),
    ...body,
    ...idle,
  ];
  return { words, expression };
}

/** One find, which does the tasks to each entry that the search selects. */
export function findJob(
  walk: Walk,
  tasksFor: (walk: Walk) => readonly Task[],
): { job: Statement; runsPrograms: boolean } {
  const { context } = walk;
  const { words, expression } = findWords(walk, tasksFor);
  const stages = fedStages(walk, expression);
  for (const {
    words: [name, file],
  } of primariesOf(expression))
    if (file && /^-f(print[0f]?|ls)$/.test(textOf(name ?? "") ?? ""))
      context.opened.add(keyOf(file));
  const runsPrograms = stages !== undefined || words.includes("-exec");
  return { job: pipe(findCommand(context, words), stages), runsPrograms };
}
