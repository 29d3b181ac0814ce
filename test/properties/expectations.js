// The right outcomes of a query on a tree. The language leaves some choices free, so there may be several.
import { isDeepStrictEqual } from "node:util";
import { judgeTree } from "./judge.js";
import { nodesIn } from "./reference/index.js";

const LOOP_CHOICES = [["circle"], ["ancestor"], ["circle", "ancestor"]];

/**
 * `evaluate(search, choices)` gives the reference's result on a fresh tree, with the tree that it
 * `left`. None, if the outcome depends on the order of the walk or of the tests.
 */
export function expectationsOf(search, evaluate, since) {
  const first = evaluate(search, {});
  if (first.unsettled) return [];
  if (first.metLoop) return [first, ...LOOP_CHOICES.map((hides) => evaluate(search, { hides }))];
  const places = nodesIn(search).some((node) => node.destination || node.kind === "rename");
  if (!places || search.sorted) return [first];
  const other = evaluate(search, { backwards: true });
  const printed = ({ reached }) => reached.map((entry) => entry.printed).sort();
  const isSame = isDeepStrictEqual(printed(first), printed(other)) && first.ok === other.ok;
  return isSame && !judgeTree(first.left, other.left, since) ? [first] : [];
}
