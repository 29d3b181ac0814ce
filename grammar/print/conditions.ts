import type { Amount, Definition, Expression, NodeOf, Test } from "../ir/index.ts";
import { SIZE_UNITS, TIME_UNITS } from "../syntax/words.ts";
import { printAction } from "./actions.ts";
import { printGlobs } from "./globs.ts";
import { printRegex } from "./regexes.ts";
import {
  printAmount,
  printCommand,
  printMoment,
  printPath,
  printPathTemplate,
  printText,
  printUnknown,
} from "./values.ts";

/** What each `let` in force is called. */
export type Names = ReadonlyMap<Definition, string>;

export interface Style {
  readonly names: Names;
  /** Puts parentheses around an `and` beside an `or`, as a search that changes files should. */
  readonly isExplicit?: boolean;
}

/** Text, and the loosest operator that holds it together. */
type Printed = readonly [text: string, level: "or" | "and" | "test"];

const SIZES = (["TiB", "TB", "GiB", "GB", "MiB", "MB", "KiB", "kB"] as const).map(
  (unit) => [unit, SIZE_UNITS[unit]] as const,
);
const AGES = (["days", "hours", "minutes", "seconds"] as const).map(
  (unit) => [unit, TIME_UNITS[unit]] as const,
);

const printSize = (bytes: Amount): string =>
  printAmount(bytes, [...SIZES, ["", 1], ["blocks", SIZE_UNITS.blocks]]);
const printAge = (seconds: Amount): string =>
  printAmount(seconds, [...AGES, ["weeks", TIME_UNITS.weeks]]);

export const printCondition = (expression: Expression, style: Style): string =>
  print(expression, style)[0];

const anyOf = (tests: readonly string[]): Printed => [
  tests.join(" or ") || "false",
  tests.length > 1 ? "or" : "test",
];

function print(node: Expression, style: Style): Printed {
  // Keywords ignore case and names do not, so capitals reach a built-in that a `let` shadows.
  const builtIn = (word: string): Printed => [
    [...style.names.values()].includes(word) ? word.toUpperCase() : word,
    "test",
  ];
  switch (node.kind) {
    case "constant":
      return builtIn(String(node.value));
    case "hidden":
    case "empty":
    case "broken":
      return builtIn(node.kind);
    case "access":
      return builtIn(node.permission);
    case "not":
      return [printNegation(node.operand, style), "test"];
    case "and":
      return printConjunction(node.operands, style);
    case "or":
      return [
        node.operands.map((one) => printAlternative(one, style)).join(" or ") || "false",
        "or",
      ];
    case "reference":
      return [style.names.get(node.definition) ?? node.definition.name, "test"];
    case "glob":
      return anyOf(printGlobs(node));
    case "type":
    case "leadsTo":
      return anyOf(
        node.types.map((type) => `${node.kind === "type" ? "type" : "leads to"} ${type}`),
      );
    case "succeeds":
      return [`succeeds ${printCommand(node.command)}`, "test"];
    case "effect":
      return [`(${printAction(node.action)})`, "test"];
    case "matches":
    case "compare":
    case "within":
    case "since":
    case "relativeAge":
    case "sameAs":
    case "ownedBy":
    case "mode":
    case "exists":
    case "contains":
      return [printTest(node), "test"];
  }
}

export function printAlternative(operand: Expression, style: Style): string {
  const [text, level] = print(operand, style);
  return style.isExplicit && level === "and" ? `(${text})` : text;
}

function printNegation(operand: Expression, style: Style): string {
  if (operand.kind === "within")
    return `${operand.stamp} more than ${printAge(operand.seconds)} ago`;
  if (operand.kind === "since")
    return `${operand.stamp} before ${printMoment(operand.moment, operand.span)}`;
  const [text, level] = print(operand, style);
  return level === "test" ? `not ${text}` : `not (${text})`;
}

function printConjunction(operands: readonly Expression[], style: Style): Printed {
  const printed = operands.flatMap((operand, index): Printed[] => {
    if (takesSlash(operands[index - 1], operand)) return [];
    const hasSlash = operand.kind === "glob" && takesSlash(operand, operands[index + 1]);
    return [hasSlash ? anyOf(printGlobs(operand, true)) : print(operand, style)];
  });
  if (printed.length < 2) return printed[0] ?? ["true", "test"];
  return [
    printed.map(([text, level]) => (level === "or" ? `(${text})` : text)).join(" and "),
    "and",
  ];
}

/** `"build/"` is short for `"build" and type directory`. */
function takesSlash(test: Expression | undefined, next: Expression | undefined): boolean {
  if (test?.kind !== "glob" || next?.kind !== "type" || String(next.types) !== "directory")
    return false;
  const isWritten = test.globs.every(([first]) => first?.kind !== "pattern");
  return isWritten && (test.subject === "name" || test.subject === "path");
}

type PlainTest = Exclude<
  Test,
  NodeOf<"hidden" | "empty" | "broken" | "access" | "glob" | "type" | "leadsTo">
>;

function printTest(test: PlainTest): string {
  switch (test.kind) {
    case "matches":
      return `${test.subject} matches ${printRegex(test.regex)}`;
    case "compare": {
      const { measure, operator, amount } = test;
      // Nothing is below zero, and a query has no negative numbers.
      if (typeof amount === "number" && amount < 0)
        return `${measure} ${operator.startsWith(">") || operator === "!=" ? ">=" : "<"} 0`;
      return `${measure} ${operator} ${measure === "size" ? printSize(amount) : printAmount(amount)}`;
    }
    case "within":
      return `${test.stamp} within ${printAge(test.seconds)}`;
    case "since":
      return `${test.stamp} since ${printMoment(test.moment, test.span)}`;
    case "relativeAge":
      return `${test.stamp === "modified" ? "" : `${test.stamp} `}${test.relation} than ${printPath(test.file)}`;
    case "sameAs":
      return `same as ${printPath(test.file)}`;
    case "exists":
      return `exists ${printPathTemplate(test.path)}`;
    case "ownedBy": {
      const { role, principal } = test;
      if (principal.kind === "unlisted") return `${role} unknown`;
      return `${role} ${principal.kind === "id" ? principal.id : printText(principal.name)}`;
    }
    case "mode": {
      const { bits, match } = test;
      const digits =
        typeof bits === "number" ? bits.toString(8).padStart(3, "0") : printUnknown(bits);
      return `mode ${{ exact: "=", all: "has", any: "has any" }[match]} ${digits}`;
    }
    case "contains": {
      const { needle } = test;
      if (needle.kind === "regex") return `contains ${printRegex(needle)}`;
      return `contains ${printText(needle.text)}${needle.ignoreCase ? " ignoring case" : ""}`;
    }
  }
}
