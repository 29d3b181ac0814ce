import { junction, not, type Expression, type NodeOf } from "../../../grammar/ir/index.ts";
import { shapeOf } from "../equality.ts";
import type { Pass } from "../pass.ts";
import { mapConditions, mapPureRuns } from "../rewrite.ts";

type Alternative = NodeOf<"glob" | "type">;

/** `a or b` lists alternatives, and so does `not a and not b`. */
function alternativeIn(kind: "and" | "or", operand: Expression): Alternative | undefined {
  const test = kind === "or" ? operand : operand.kind === "not" ? operand.operand : undefined;
  return test?.kind === "glob" || test?.kind === "type" ? test : undefined;
}

const familyOf = (test: Alternative): string =>
  test.kind === "glob" ? `${test.subject} ${test.ignoreCase}` : test.kind;

function union(first: Alternative, family: readonly Alternative[]): Alternative {
  if (first.kind === "type") {
    const types = family.flatMap((test) => (test.kind === "type" ? test.types : []));
    return { ...first, types: [...new Set(types)] };
  }
  const globs = family.flatMap((test) => (test.kind === "glob" ? test.globs : []));
  return { ...first, globs: [...new Map(globs.map((glob) => [shapeOf(glob), glob])).values()] };
}

/** Each family takes the place of its first member. */
function mergeRun(kind: "and" | "or", run: readonly Expression[]): Expression[] {
  const families = new Map<string, Alternative[]>();
  for (const operand of run) {
    const test = alternativeIn(kind, operand);
    if (!test) continue;
    const family = families.get(familyOf(test));
    if (family) family.push(test);
    else families.set(familyOf(test), [test]);
  }
  return run.flatMap((operand) => {
    const test = alternativeIn(kind, operand);
    if (!test) return [operand];
    const family = families.get(familyOf(test));
    families.delete(familyOf(test));
    if (!family) return [];
    if (family.length === 1) return [operand];
    return [kind === "or" ? union(test, family) : not(union(test, family))];
  });
}

function merge(expression: Expression): Expression {
  if (expression.kind !== "and" && expression.kind !== "or") return expression;
  const { kind, operands } = expression;
  return junction(
    kind,
    mapPureRuns(operands.map(merge), (run) => mergeRun(kind, run)),
  );
}

export const mergeAlternatives: Pass = {
  name: "merge-alternatives",
  description: "patterns for the same text become one test, and so do types",
  run: (search) => mapConditions(search, merge),
};
