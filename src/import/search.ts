import { warning } from "../../grammar/diagnostics.ts";
import {
  and,
  constant,
  FILE_TYPES,
  hasEffects,
  not,
  operandsOf,
  or,
} from "../../grammar/ir/index.ts";
import type { Expression, FileType, Search, Step } from "../../grammar/ir/index.ts";
import { isSameShape } from "../optimizer/equality.ts";
import { mergeAlternatives } from "../optimizer/passes/merge-alternatives.ts";
import { outcomesOf, typesIn } from "../../grammar/ir/type-sets.ts";
import { printPath } from "../reader/meaning/actions.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { amountOf, readWhole } from "../reader/meaning/numbers.ts";
import {
  followOf,
  isChildrenFirst,
  isDelete,
  isOneFilesystem,
  type Reader,
} from "../reader/meaning/reader.ts";
import { readExpression } from "./expression.ts";
import { absorbFilters, type Covering } from "./pipeline.ts";
import { holdsAtStart, readStarts, type QueryStart, type Start } from "./starts.ts";
import { soleWhen, stepsOf } from "./steps.ts";

const KINDS: readonly FileType[] = ["file", "directory", "link"];

/** The search that does what the command does. With `takesFilters`, also what sort, wc or awk add. */
export function readSearch(reader: Reader, takesFilters: boolean): Covering {
  const { find } = reader;
  const starts = readStarts(reader);
  const limits = depthLimits(reader);
  const { expression, stages } = readExpression(reader, starts, limits.both);
  const { skip, rest } = takeSkips(stepsOf(expression, reader), limits.min, starts, reader);

  const filter = soleWhen(rest);
  const isFilter = filter?.otherwise.length === 0;
  const steps = withoutIdlePrune(isFilter ? filter.then : rest);
  const condition = and(limits.both, isFilter ? filter.condition : constant(true));
  const { types, where } = takeKinds(
    steps.length > 0 ? condition : and(condition, constant(false)),
  );
  warnOfSlashes(starts, condition, reader);

  const search: Search = {
    types,
    starts: starts.map(({ path }) => path),
    skip,
    where,
    depth: { min: 0 },
    follow: followFor(starts, reader),
    oneFilesystem: isOneFilesystem(find),
    childrenFirst: isChildrenFirst(find) && !deleteImpliesOrder(steps, reader),
    ...sorting(reader),
    steps: isSameShape(steps, [printPath("\n", find.span)]) ? [] : steps,
    span: find.span,
  };
  const merged = mergeAlternatives.run(search, reader.warn);
  const longer = takesFilters && stages === 0 && absorbFilters(merged, starts, reader);
  return longer || { search: merged, stages };
}

function depthLimits(reader: Reader): { min: Expression; both: Expression } {
  const limit = (name: string, operator: ">=" | "<="): Expression => {
    const [word] = reader.find.primaries.findLast((primary) => primary.name === name)?.args ?? [];
    if (!word || (operator === ">=" && word.value === "0")) return constant(true);
    const amount = amountOf(readWhole(word, reader).value);
    return { kind: "compare", measure: "depth", operator, amount, span: word.span };
  };
  const [min, max] = [limit("-mindepth", ">="), limit("-maxdepth", "<=")];
  const isOneLevel =
    min.kind === "compare" && max.kind === "compare" && isSameShape(min.amount, max.amount);
  return { min, both: isOneLevel ? { ...min, operator: "=" } : and(min, max) };
}

const onlyPrunes = (steps: readonly Step[]): boolean =>
  steps.length === 1 && steps[0]?.kind === "prune";

/** Leading branches that prune and do nothing else. */
function takeSkips(
  steps: readonly Step[],
  min: Expression,
  starts: readonly Start[],
  reader: Reader,
): { skip: Expression; rest: readonly Step[] } {
  const none = { skip: constant(false), rest: steps };
  const branch = soleWhen(steps);
  if (!branch || hasEffects(branch.condition)) return none;
  const prunesIfTrue = onlyPrunes(branch.then);
  if (!prunesIfTrue && !onlyPrunes(branch.otherwise)) return none;
  const condition = prunesIfTrue ? branch.condition : not(branch.condition);

  // find prunes a start path too, which skip never does.
  const atRisk = starts.filter((start) => holdsAtStart(and(min, condition), start) !== false);
  if (atRisk.some((start) => start.name !== undefined || holdsAtStart(condition, start)))
    return none;
  if (atRisk.length > 0) {
    const message = "find would prune a start path that meets this, and skip never applies to one";
    reader.warn(warning("start-not-skipped", message, condition.span));
  }
  const next = takeSkips(prunesIfTrue ? branch.otherwise : branch.then, min, starts, reader);
  const isShallow = min.kind !== "compare" || min.amount === 1;
  return { skip: or(isShallow ? condition : and(min, condition), next.skip), rest: next.rest };
}

/** `delete recursively` does not enter the directory anyway. */
function withoutIdlePrune(steps: readonly Step[]): readonly Step[] {
  const deletesAll = steps.some((step) => step.kind === "delete" && step.recursive);
  return deletesAll ? steps.filter(({ kind }) => kind !== "prune") : steps;
}

/** Turns tests of the type into the search's kinds, where the language has a word for each. */
function takeKinds(condition: Expression): { types: readonly FileType[]; where: Expression } {
  const tests = operandsOf("and", condition);
  const firstEffect = tests.findIndex(hasEffects);
  const isTypeTest = (test: Expression, at: number): boolean => {
    const { ifTrue, ifFalse } = outcomesOf(test);
    return (ifTrue & ifFalse) === 0 && ifTrue !== 0 && (firstEffect < 0 || at < firstEffect);
  };
  const types = typesIn(outcomesOf(and(...tests.filter(isTypeTest))).ifTrue);
  if (types.length === 0 || !types.every((type) => KINDS.includes(type)))
    return { types: FILE_TYPES, where: condition };
  return { types, where: and(...tests.filter((test, at) => !isTypeTest(test, at))) };
}

/** With nothing but `delete`, the order either follows from it or makes no difference. */
function deleteImpliesOrder(steps: readonly Step[], { find }: Reader): boolean {
  return find.primaries.some(isDelete) && steps.length === 1 && steps[0]?.kind === "delete";
}

function followFor(starts: readonly QueryStart[], reader: Reader): Search["follow"] {
  const follow = followOf(reader.find);
  if (follow !== "nothing") return follow;
  if (!starts.some(({ mayBeLink }) => mayBeLink)) return "starts";
  for (const { path } of starts.filter(({ hadSlash }) => hadSlash)) {
    const message = "if this is a link, its slash makes find follow it, and the query does not";
    reader.warn(warning("start-not-followed", message, path.span));
  }
  return "nothing";
}

function warnOfSlashes(starts: readonly QueryStart[], condition: Expression, reader: Reader): void {
  for (const start of starts) {
    if (!start.hadSlash || holdsAtStart(condition, start) === false) continue;
    const message =
      "the query drops the trailing slash, so this path itself is reported without it";
    reader.warn(warning("slash-dropped", message, start.path.span));
  }
}

function sorting(reader: Reader): Pick<Search, "sorted"> {
  const { options } = reader.find;
  const unsafe = options.find(({ name }) => name === "-X");
  if (unsafe) refuse("a query has nothing like -X, since it handles every name", unsafe.word);
  const span = options.find(({ name }) => name === "-s")?.word.span;
  if (!span) return {};
  const message = "-s sorts each folder, and the query whole paths: a.txt now comes before a/b";
  reader.warn(warning("sort-order", message, span));
  return { sorted: { key: "path", descending: false, span } };
}
