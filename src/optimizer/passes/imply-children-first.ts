import { error, FindcError } from "../../../grammar/diagnostics.ts";
import {
  traitsOf,
  type Action,
  type Expression,
  type Search,
  type Step,
} from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";
import { ANY_TYPE, DIRECTORY, outcomesOf, typeSet, type TypeSet } from "../type-sets.ts";

/** The actions that a directory can reach, going by types alone. */
function actionsOnDirectories(search: Search): Action[] {
  const reached: Action[] = [];

  function visitCondition(condition: Expression, types: TypeSet): void {
    if (!(types & DIRECTORY)) return;
    if (condition.kind === "effect") reached.push(condition.action);
    if (condition.kind === "not") visitCondition(condition.operand, types);
    if (condition.kind !== "and" && condition.kind !== "or") return;
    for (const operand of condition.operands) {
      visitCondition(operand, types);
      types &= outcomesOf(operand)[condition.kind === "and" ? "ifTrue" : "ifFalse"];
    }
  }

  function visitSteps(steps: readonly Step[], types: TypeSet): void {
    if (!(types & DIRECTORY)) return;
    for (const step of steps) {
      if (step.kind !== "when") reached.push(step);
      else {
        visitCondition(step.condition, types);
        visitSteps(step.then, types & outcomesOf(step.condition).ifTrue);
        visitSteps(step.otherwise, types & outcomesOf(step.condition).ifFalse);
      }
    }
  }

  visitCondition(search.skip, ANY_TYPE);
  visitCondition(search.where, typeSet(search.types));
  visitSteps(search.steps, typeSet(search.types) & outcomesOf(search.where).ifTrue);
  return reached;
}

export const implyChildrenFirst: Pass = {
  name: "imply-children-first",
  description: "a directory may be deleted or moved, so its contents come first",
  run(search) {
    const actions = actionsOnDirectories(search);
    const change = actions.find((action) => traitsOf(action).needsContentsFirst);
    const prune = actions.find((action) => action.kind === "prune");
    if (prune && change && !search.childrenFirst) {
      const message = `\`prune\` would protect nothing: this \`${change.kind}\` can meet a directory, so contents go first`;
      const hint = "Use `skip` to keep a directory, and all in it, out of the search.";
      throw new FindcError([error("prune-with-delete", message, prune.span, hint)]);
    }
    return change ? { ...search, childrenFirst: true } : search;
  },
};
