import type { Expression, Search, Step } from "./nodes.ts";
import { isLeaf, type Leaf } from "./traits.ts";
import { ANY_TYPE, DIRECTORY, outcomesOf, typeSet, type TypeSet } from "./type-sets.ts";

/** The types of entry that can come to each test and action, going by types alone. */
export function typesReaching(search: Search): Map<Leaf, TypeSet> {
  const reached = new Map<Leaf, TypeSet>();
  const note = (leaf: Leaf, types: TypeSet): void =>
    void reached.set(leaf, (reached.get(leaf) ?? 0) | types);

  function visitCondition(condition: Expression, types: TypeSet): void {
    if (isLeaf(condition)) return note(condition, types);
    switch (condition.kind) {
      case "constant":
        return;
      case "effect":
        return note(condition.action, types);
      case "not":
        return visitCondition(condition.operand, types);
      case "reference":
        return visitCondition(condition.definition.condition, types);
    }
    for (const operand of condition.operands) {
      visitCondition(operand, types);
      types &= outcomesOf(operand)[condition.kind === "and" ? "ifTrue" : "ifFalse"];
    }
  }

  function visitSteps(steps: readonly Step[], types: TypeSet): void {
    for (const step of steps) {
      if (step.kind !== "when") note(step, types);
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

/** The tests and actions that a directory can come to. */
export const leavesOnDirectories = (search: Search): Leaf[] =>
  [...typesReaching(search)].flatMap(([leaf, types]) => (types & DIRECTORY ? [leaf] : []));
