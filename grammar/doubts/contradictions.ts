import { tokenMatcher, type IToken } from "chevrotain";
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
import { lex } from "../syntax/lexer.ts";
import { Boundary, keywordOf } from "../syntax/tokens.ts";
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

/** `before` one date, and `since` the same or a later one. */
function endsBefore(before: Expression, since: Expression): boolean {
  const [first, second] = [before.kind === "not" ? before.operand : undefined, since];
  if (first?.kind !== "since" || second.kind !== "since" || first.stamp !== second.stamp)
    return false;
  const [end = NaN, start = NaN] = [first.moment, second.moment].map((moment) => {
    if (moment.kind !== "calendar" || moment.offsetMinutes !== undefined) return NaN;
    return Date.UTC(
      moment.year,
      moment.month - 1,
      moment.day,
      moment.hour,
      moment.minute,
      moment.second,
    );
  });
  return end <= start;
}

function areExclusive(a: Expression, b: Expression): boolean {
  if (a.kind === "constant" || b.kind === "constant") return false;
  if (!(outcomesOf(a).ifTrue & outcomesOf(b).ifTrue)) return true;
  const [first, second] = [rangeTestOf(a), rangeTestOf(b)];
  if (first && second && first.measure === second.measure) {
    const [one, other] = [narrow(first.domain, first, true), narrow(second.domain, second, true)];
    return !isEmpty(one) && !isEmpty(other) && isEmpty(narrow(one, second, true));
  }
  if (endsBefore(a, b) || endsBefore(b, a)) return true;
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

/** The culprits side by side where the first one stands, with the other operator between them. */
function rejoin(
  group: NodeOf<"and" | "or">,
  culprits: readonly Expression[],
  source: string,
): Fix | undefined {
  const spans = culprits.map(({ span }) => span);
  const between = spans.slice(1).map(({ start }, index) => {
    const text = source.slice(required(spans[index]).end, start);
    const [, others] = /^([^]*?)\s*\b(?:and|or|where)\s*$/i.exec(text) ?? [];
    // A clause or a bracket between two culprits would change its place.
    return others === "" || isMoreOperands(others, group.kind) ? others : undefined;
  });
  if (between.includes(undefined) || new Set(spans.map(({ start }) => start)).size < spans.length)
    return undefined;
  const span = { start: required(spans[0]).start, end: required(spans.at(-1)).end };
  const text = spans.map((one) => textAt(source, one)).join(group.kind === "or" ? " and " : " or ");
  const rest = between.join("");
  const standsAlone = !rest && group.span.start === span.start && group.span.end === span.end;
  return { span, replacement: standsAlone ? text : `(${text})${rest}` };
}

function isMoreOperands(text: string | undefined, operator: string): boolean {
  const { tokens } = lex(text ?? "");
  const isPlain = (token: IToken): boolean =>
    !tokenMatcher(token, Boundary) || keywordOf(token) === operator;
  return (
    keywordOf(tokens[0]) === operator &&
    tokens.every(isPlain) &&
    !tokens.some(({ image }) => image === "(")
  );
}
