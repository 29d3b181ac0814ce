import { memoized } from "./expressions.ts";
import { FILE_TYPES, type Expression, type FileType } from "./nodes.ts";
import { isLeaf, traitsOf } from "./traits.ts";

/** A bit for each of `FILE_TYPES`. */
export type TypeSet = number;

export const typeSet = (types: readonly FileType[]): TypeSet =>
  types.reduce((set, type) => set | (1 << FILE_TYPES.indexOf(type)), 0);

export const typesIn = (set: TypeSet): FileType[] =>
  FILE_TYPES.filter((_, index) => set & (1 << index));

export const ANY_TYPE = typeSet(FILE_TYPES);
export const DIRECTORY = typeSet(["directory"]);
const LINK = typeSet(["link"]);

/** The types of entry for which an expression can be true, and those for which it can be false. */
export interface Outcomes {
  readonly ifTrue: TypeSet;
  readonly ifFalse: TypeSet;
}

const exactly = (set: TypeSet): Outcomes => ({ ifTrue: set, ifFalse: ANY_TYPE & ~set });
const atMost = (set: TypeSet): Outcomes => ({ ifTrue: set, ifFalse: ANY_TYPE });

export const outcomesOf: (expression: Expression) => Outcomes = memoized((expression) => {
  const isTypeTest = expression.kind === "type" || expression.kind === "leadsTo";
  if (isLeaf(expression) && !isTypeTest) return atMost(typeSet(traitsOf(expression).types));
  switch (expression.kind) {
    case "constant":
      return exactly(expression.value ? ANY_TYPE : 0);
    case "type":
      return exactly(typeSet(expression.types));
    case "leadsTo": {
      const { ifTrue, ifFalse } = exactly(typeSet(expression.types));
      return { ifTrue: ifTrue | LINK, ifFalse: ifFalse | LINK };
    }
    case "not": {
      const { ifTrue, ifFalse } = outcomesOf(expression.operand);
      return { ifTrue: ifFalse, ifFalse: ifTrue };
    }
    case "and":
      return expression.operands.map(outcomesOf).reduce(both, exactly(ANY_TYPE));
    case "or":
      return expression.operands.map(outcomesOf).reduce(either, exactly(0));
    case "reference":
      return outcomesOf(expression.definition.condition);
    case "effect":
      return atMost(ANY_TYPE);
  }
});

function both(a: Outcomes, b: Outcomes): Outcomes {
  return { ifTrue: a.ifTrue & b.ifTrue, ifFalse: a.ifFalse | b.ifFalse };
}

function either(a: Outcomes, b: Outcomes): Outcomes {
  return { ifTrue: a.ifTrue | b.ifTrue, ifFalse: a.ifFalse & b.ifFalse };
}
