import {
  FILE_TYPES,
  NO_SPAN,
  actionsOf,
  and,
  isConstant,
  isLeaf,
  junction,
  not,
  operandsOf,
  someExpression,
  type Amount,
  type Expression,
  type FileType,
  type Search,
  type Step,
} from "../ir/index.ts";
import { mayChangeFiles } from "../doubts/reading.ts";
import { printAction } from "./actions.ts";
import { printAlternative, printCondition, type Names, type Style } from "./conditions.ts";
import { printAmount, printPath, printStart } from "./values.ts";

export const KINDS: Partial<Record<FileType, string>> = {
  file: "files",
  directory: "directories",
  link: "links",
};

/** The search on one line. What only the IR has, such as depth limits, is said with tests. */
export function spellSearch(search: Search, names: Names): string {
  const style = { names, isExplicit: actionsOf(search).some(mayChangeFiles) };
  const { types, skip, follow, sorted, exceptFirst, limit, locate, git } = search;
  const kinds = FILE_TYPES.filter((type) => types.includes(type)).map((type) => KINDS[type]);
  const hasKinds = kinds.length > 0 && kinds.every(Boolean);
  const holdsActions = hasAction(search.where);
  const where = and(
    ...depthTests(search),
    ...(hasKinds ? [] : typeTests(types)),
    ...(holdsActions ? [] : [search.where]),
  );
  const steps = holdsActions ? branch(search.where, search.steps, []) : search.steps;
  const starts = search.starts.map(printStart).join(", ");
  const skips = operandsOf("or", skip);
  const skipped = skips.map((one) =>
    (skips.length > 1 ? printAlternative : printCondition)(one, style),
  );
  const parts = [
    hasKinds ? kinds.join(", ") : "entries",
    starts !== "." && `in ${starts}`,
    locate && `from locate${locate.database ? ` ${printPath(locate.database)}` : ""}`,
    git && (git.tracked ? "from git tracked" : "from git"),
    follow !== "starts" && `follow ${follow}`,
    search.oneFilesystem && "one filesystem",
    search.childrenFirst && "children first",
    skipped.length > 0 &&
      `skip ${skipped.join(skipped.some((one) => / (?:and|or) /.test(one)) ? " or " : ", ")}`,
    !isConstant(where, true) && `where ${printCondition(where, style)}`,
    sorted && `sorted${sorted.key === "path" ? "" : ` by ${sorted.key}`}`,
    sorted?.descending && "descending",
    exceptFirst && `except first ${printAmount(exceptFirst.count)}`,
    limit && `limit ${printAmount(limit.count)}`,
    spellSteps(steps, style),
  ];
  return parts.filter(Boolean).join(" ");
}

function depthTests({ depth: { min, max } }: Search): Expression[] {
  const test = (operator: "=" | ">=" | "<=", amount: Amount): Expression[] => [
    { kind: "compare", measure: "depth", operator, amount, span: NO_SPAN },
  ];
  if (min === max) return test("=", min);
  return [...(min === 0 ? [] : test(">=", min)), ...(max === undefined ? [] : test("<=", max))];
}

function typeTests(types: readonly FileType[]): Expression[] {
  const others = FILE_TYPES.filter((type) => !types.includes(type));
  if (others.length >= types.length) return [{ kind: "type", types, span: NO_SPAN }];
  return others.map((type) => not({ kind: "type", types: [type], span: NO_SPAN }));
}

const hasAction = (condition: Expression): boolean =>
  someExpression(condition, ({ kind }) => kind === "effect");

/** A query has no actions inside conditions, so those become steps under `when`. */
function branch(
  condition: Expression,
  then: readonly Step[],
  otherwise: readonly Step[],
): readonly Step[] {
  const { span } = condition;
  if (isLeaf(condition) || condition.kind === "constant" || !hasAction(condition)) {
    if (then.length > 0 || otherwise.length === 0)
      return [{ kind: "when", condition, then, otherwise, span }];
    return [{ kind: "when", condition: not(condition), then: otherwise, otherwise: [], span }];
  }
  switch (condition.kind) {
    case "not":
      return branch(condition.operand, otherwise, then);
    case "reference":
      return branch(condition.definition.condition, then, otherwise);
    case "and":
    case "or": {
      const { kind, operands } = condition;
      const cut = Math.max(1, operands.findIndex(hasAction));
      const [first, rest] = [junction(kind, operands.slice(0, cut)), operands.slice(cut)];
      if (rest.length === 0) return branch(first, then, otherwise);
      const next = branch(junction(kind, rest), then, otherwise);
      return kind === "and" ? branch(first, next, otherwise) : branch(first, then, next);
    }
    case "effect": {
      const { action } = condition;
      const decides = action.kind === "run" && otherwise.length > 0;
      if (!decides) return [action, ...then];
      return branch({ kind: "succeeds", command: action.command, span }, then, otherwise);
    }
  }
}

function spellSteps(steps: readonly Step[], style: Style): string {
  return steps.map((step) => spellStep(step, style)).join(" ");
}

function spellStep(step: Step, style: Style): string {
  if (step.kind !== "when") return printAction(step);
  const { condition, then, otherwise } = step;
  if (hasAction(condition)) return spellSteps(branch(condition, then, otherwise), style);
  const head = `when ${printCondition(condition, style)} { ${spellSteps(then, style)} }`;
  const [first] = otherwise;
  if (!first) return head;
  const isChain = otherwise.length === 1 && first.kind === "when" && !hasAction(first.condition);
  const rest = spellSteps(otherwise, style);
  return `${head} else ${isChain ? rest : `{ ${rest} }`}`;
}
