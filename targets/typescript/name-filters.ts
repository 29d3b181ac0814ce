// What lets a search turn most entries down by their names, before it does anything else for them.
import {
  hasEffects,
  joinLiterals,
  junction,
  operandsOf,
  someExpression,
  type Expression,
  type Glob,
  type NodeOf,
  type Search,
  type Text,
} from "../../grammar/ir/index.ts";
import { requiredText } from "./regexes.ts";
import type { Scope } from "./scope.ts";
import { conditionCode } from "./steps.ts";
import type { Block } from "./syntax.ts";
import { textCode } from "./values.ts";

const MOST_CLUES = 10;

const weight = (clue: Text): number =>
  clue.reduce((sum, part) => sum + (typeof part === "string" ? part.length : 4), 0);
const weakest = (clues: readonly Text[]): number =>
  clues.length > 0 ? Math.min(...clues.map(weight)) : 0;

function best<Item>(items: readonly Item[], score: (item: Item) => number, none: Item): Item {
  return items.reduce((a, b) => (score(b) > score(a) ? b : a), none);
}

/** The runtime folds only ASCII, and `k` and `s` also have other cases outside it. */
function textClues(text: string, ignoreCase: boolean): Text[] {
  return (ignoreCase ? text.split(/[^ -~]|[ks]/i) : [text]).map((piece) =>
    joinLiterals<never>([piece]),
  );
}

/** Text that the last component of every match holds. */
function globClue(glob: Glob, { subject, ignoreCase }: NodeOf<"glob">): Text {
  let clues: Text[] = [];
  for (const part of glob) {
    if (part.kind === "text") {
      if (part.text.includes("/")) clues = [];
      clues.push(...textClues(part.text.slice(part.text.lastIndexOf("/") + 1), ignoreCase));
    } else if (part.kind === "value" && subject === "name" && !ignoreCase) clues.push([part.value]);
    else if (
      part.kind === "folders" ||
      part.kind === "rest" ||
      (part.kind === "value" && subject !== "name")
    )
      clues = [];
  }
  return best(clues, weight, []);
}

/** Texts of which the name must hold one for the expression to be true; none if it need not. */
function cluesOf(expression: Expression): readonly Text[] {
  const usable = (clues: readonly Text[]) =>
    clues.length <= MOST_CLUES && weakest(clues) > 0 ? clues : [];
  switch (expression.kind) {
    case "glob":
      if (expression.subject === "wholepath" || expression.subject === "target") return [];
      return usable(expression.globs.map((glob) => globClue(glob, expression)));
    case "matches": {
      const { tree, ignoreCase } = expression.regex;
      if (expression.subject !== "name") return [];
      return usable([best(textClues(requiredText(tree), ignoreCase), weight, [])]);
    }
    case "and":
      return best(expression.operands.map(cluesOf), weakest, []);
    case "or": {
      const each = expression.operands.map(cluesOf);
      return each.every((clues) => clues.length > 0) ? usable(each.flat()) : [];
    }
    default:
      return [];
  }
}

function needsMoreThanName(node: Expression): boolean {
  if (node.kind === "glob" || node.kind === "matches") return node.subject !== "name";
  return !["and", "or", "not", "hidden", "constant"].includes(node.kind);
}

/** Takes the tests on the name alone out of `where`, as members of the runtime's plan. */
export function splitNameTests(
  scope: Scope,
  { where, skip, locate }: Search,
): { members: Block; others: Expression } {
  // An effect has to happen for every entry that would have got as far as it.
  if (hasEffects(skip) && !locate) return { members: [], others: where };
  const operands = operandsOf("and", where);
  const firstEffect = operands.findIndex(hasEffects);
  const pure = firstEffect < 0 ? operands : operands.slice(0, firstEffect);
  const clues = locate ? cluesOf(junction("and", pure)).map((clue) => textCode(scope, clue)) : [];
  const onName = new Set(pure.filter((operand) => !someExpression(operand, needsMoreThanName)));
  const condition = conditionCode(scope, junction("and", [...onName]));
  const members = [
    ...(clues.length > 0 ? [`clues: [${clues.join(", ")}],`] : []),
    ...(onName.size > 0 ? [{ before: "named: (entry) => ", condition, after: "," }] : []),
  ];
  return {
    members,
    others: junction(
      "and",
      operands.filter((operand) => !onName.has(operand)),
    ),
  };
}
