import { warning, type Diagnostic, type Fix } from "../diagnostics.ts";
import {
  conditionsOf,
  literalOf,
  someExpression,
  type Expression,
  type NodeOf,
} from "../ir/index.ts";
import { isEmpty, narrow, rangeTestOf } from "../ir/ranges.ts";
import { outcomesOf } from "../ir/type-sets.ts";
import { required } from "../syntax/tree.ts";
import { areDisjoint } from "./globs.ts";
import { textAt, type Reading } from "./reading.ts";

/** Each pair is tried, so a longer list is left alone. Nobody typed it. */
const MOST_OPERANDS = 32;

/** `"a" and "b"` never holds, and `not "a" or not "b"` always does. */
export function contradictions({ search, source }: Reading): Diagnostic[] {
  const groups = new Set<NodeOf<"and" | "or">>();
  for (const condition of conditionsOf(search)) {
    someExpression(condition, (node) => {
      if ("operands" in node && node.operands.length <= MOST_OPERANDS) groups.add(node);
      return false;
    });
  }
  return [...groups].flatMap((group) => {
    const clash = (a: Expression, b: Expression): boolean =>
      group.kind === "and"
        ? areExclusive(a, b)
        : a.kind === "not" && b.kind === "not" && areExclusive(a.operand, b.operand);
    const { operands } = group;
    const culprits = operands.filter((a) => operands.some((b) => a !== b && clash(a, b)));
    const [first, last] = [culprits[0], culprits.at(-1)];
    if (!first || !last) return [];
    const span = { start: first.span.start, end: last.span.end };
    const fix = rejoin(group, culprits, source);
    if (group.kind === "and") {
      const hint = "For entries that meet either, join them with `or`.";
      return warning("never-matches", "No entry can meet both of these tests", span, hint, fix);
    }
    const message = "Every entry meets one of these tests, so they leave nothing out";
    return warning(
      "always-matches",
      message,
      span,
      "To leave out both, join them with `and`.",
      fix,
    );
  });
}

function areExclusive(a: Expression, b: Expression): boolean {
  if (a.kind === "constant" || b.kind === "constant") return false;
  if (!(outcomesOf(a).ifTrue & outcomesOf(b).ifTrue)) return true;
  const [first, second] = [rangeTestOf(a), rangeTestOf(b)];
  if (first && second && first.measure === second.measure) {
    const [one, other] = [narrow(first.domain, first, true), narrow(second.domain, second, true)];
    return !isEmpty(one) && !isEmpty(other) && isEmpty(narrow(one, second, true));
  }
  if (a.kind === "glob" && b.kind === "glob") return areDisjoint(a, b);
  if (a.kind === "mode" && b.kind === "mode") {
    const isFixed = ({ match, bits }: typeof a): boolean =>
      match === "exact" && typeof bits === "number";
    return isFixed(a) && isFixed(b) && a.bits !== b.bits;
  }
  if (a.kind !== "ownedBy" || b.kind !== "ownedBy" || a.role !== b.role) return false;
  const [one, other] = [a.principal, b.principal].map((who) =>
    who.kind === "name" ? literalOf(who.name) : who.kind === "id" ? who.id : undefined,
  );
  return one !== undefined && typeof one === typeof other && one !== other;
}

/** The culprits with the other operator between them, if they were written side by side. */
function rejoin(
  group: NodeOf<"and" | "or">,
  culprits: readonly Expression[],
  source: string,
): Fix | undefined {
  const spans = culprits.map(({ span }) => span);
  const areNeighbours = spans.slice(1).every(({ start }, index) => {
    return /^\s*(?:and|or|where)\s*$/i.test(source.slice(required(spans[index]).end, start));
  });
  if (!areNeighbours || new Set(spans.map(({ start }) => start)).size < spans.length)
    return undefined;
  const span = { start: required(spans[0]).start, end: required(spans.at(-1)).end };
  const text = spans.map((one) => textAt(source, one)).join(group.kind === "or" ? " and " : " or ");
  const standsAlone = group.span.start === span.start && group.span.end === span.end;
  return { span, replacement: standsAlone ? text : `(${text})` };
}
