import { ancestorsOf, type PlacedFind, nodesOf } from "../../reader/index.ts";
import { insert, replace, slice } from "../text/edits.ts";
import { deletes, isAction, isNamed, isTest, mayAct, neighbours, shown } from "./expression.ts";
import type { Problem } from "../problem.ts";

/** find works from left to right, so a test cannot hold back an action that came before it. */
export function* actionBeforeTests(find: PlacedFind): Iterable<Problem> {
  for (const chain of nodesOf(find.expression)) {
    if (chain.kind !== "and") continue;
    const steersLaterSide = ancestorsOf(find.expression, chain).some(
      (outer) => outer.kind === "or" && outer.span.end > chain.span.end,
    );
    for (const [index, action] of chain.operands.entries()) {
      if (!isAction(action) || isNamed(action, "-prune")) continue;
      const [next, ...rest] = chain.operands.slice(index + 1);
      const tests = chain.operands.slice(index + 1).filter(isTest);
      const last = tests.at(-1);
      if (!next || !last) continue;
      // The tests may be for a later action, and -exec may be a test itself.
      const areUsed = steersLaterSide || neighbours(find, action).after.some(mayAct);
      if (areUsed && !(deletes(action) && isTest(next))) continue;
      const reach = deletes(action) ? "deletes" : "acts on";
      const between = [next, ...rest].filter(({ span }) => span.end <= last.span.end);
      const moved = [
        replace({ start: action.span.start, end: next.span.start }, ""),
        insert(last.span.end, ` ${slice(find.script, action.span)}`),
      ];
      yield {
        rule: "action-before-tests",
        span: action.span,
        message: `${shown(find, action)} comes before ${shown(find, ...tests)}, so it ${reach} entries that do not match too`,
        edits: between.some(mayAct) ? undefined : moved,
      };
    }
  }
}
