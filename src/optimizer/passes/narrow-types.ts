import { junction, someExpression, type Expression } from "../../../grammar/ir/index.ts";
import { outcomesOf, typeSet, typesIn } from "../../../grammar/ir/type-sets.ts";
import type { Pass } from "../pass.ts";
import { splitWhere } from "../rewrite.ts";

const TYPE_LOGIC: readonly Expression["kind"][] = ["type", "not", "and", "or"];

const asksOnlyType = (expression: Expression): boolean =>
  !someExpression(expression, ({ kind }) => !TYPE_LOGIC.includes(kind));

export const narrowTypes: Pass = {
  name: "narrow-types",
  description: "type tests that every match must pass become the kinds searched for",
  run(search) {
    const { filters, rest } = splitWhere(search);
    const allowed = outcomesOf(junction("and", filters.filter(asksOnlyType))).ifTrue;
    const types = typeSet(search.types) & allowed;
    if (!types || !filters.some(asksOnlyType)) return search;
    const others = filters.filter((filter) => !asksOnlyType(filter));
    return { ...search, types: typesIn(types), where: junction("and", [...others, ...rest]) };
  },
};
