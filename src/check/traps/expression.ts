import {
  ancestorsOf,
  escapeForBackticks,
  nodesOf,
  optionNamed,
  readOptions,
  replacesImplicitPrint,
} from "../../reader/index.ts";
import type { Call, FindNode, PlacedFind, Primary, Stage, Word } from "../../reader/index.ts";
import { type Edit, insert, slice, spanAround } from "../text/edits.ts";

export const NAME_TESTS = ["-name", "-iname"];
export const PATH_TESTS = ["-path", "-ipath", "-wholename", "-iwholename"];
export const REGEX_TESTS = ["-regex", "-iregex"];

export function isNamed<Name extends string>(
  node: FindNode | undefined,
  ...names: Name[]
): node is Primary & { name: Name } {
  return node?.kind === "primary" && names.some((name) => name === node.name);
}

export const primariesOf = (node: FindNode): Primary[] =>
  nodesOf(node).filter((inner) => inner.kind === "primary");

export const isOption = (node: FindNode): boolean =>
  node.kind === "primary" && node.role === "option";

export const isAction = (node: FindNode): boolean =>
  node.kind === "primary" && node.role === "action";

/** It holds an action, or a variable that might. */
export const mayAct = (node: FindNode): boolean =>
  nodesOf(node).some((inner) => inner.kind === "opaque" || isAction(inner));

/** `-name ''` is how a find with no `-false` says it. */
const isConstant = (node: FindNode) =>
  isNamed(node, "-true", "-false") || (isNamed(node, "-name") && argumentOf(node) === "");

/** It only asks about the entry. A constant steers, and asks nothing. */
export const isTest = (node: FindNode): boolean =>
  !mayAct(node) && !isOption(node) && !isConstant(node);

export const hasOpaqueParts = (find: PlacedFind): boolean =>
  nodesOf(find.expression).some((node) => node.kind === "opaque");

export const printsImplicitly = (find: PlacedFind): boolean =>
  !hasOpaqueParts(find) && !find.primaries.some(replacesImplicitPrint);

/** What must all be true, in order. */
export const chainOf = (node: FindNode): readonly FindNode[] =>
  node.kind === "and" ? node.operands : [node];

export const ungrouped = (node: FindNode): FindNode =>
  node.kind === "group" ? ungrouped(node.body) : node;

/** For each `and` around the node, its operands that come before the node, and after. */
export function neighbours(
  find: PlacedFind,
  node: FindNode,
): Record<"before" | "after", FindNode[]> {
  const operands = ancestorsOf(find.expression, node).flatMap((outer) =>
    outer.kind === "and" ? outer.operands : [],
  );
  return {
    before: operands.filter(({ span }) => span.end <= node.span.start),
    after: operands.filter(({ span }) => span.start >= node.span.end),
  };
}

export const argumentOf = (primary: Primary | undefined): string | undefined =>
  primary?.args[0]?.value;

const SHOWN_LENGTH = 60;

/** The nodes' text, for a message. */
export function shown(find: PlacedFind, ...nodes: readonly FindNode[]): string {
  const text = slice(find.script, spanAround(nodes.map(({ span }) => span)));
  const characters = [...text.replace(/(?:\\\n|\s)+/g, " ")];
  const isLong = characters.length > SHOWN_LENGTH;
  return `\`${characters.slice(0, SHOWN_LENGTH).join("")}${isLong ? "…" : ""}\``;
}

export function parenthesize(find: PlacedFind, first: FindNode, last: FindNode): Edit[] {
  return [
    insert(first.span.start, escapeForBackticks("\\( ", find.backticks)),
    insert(last.span.end, escapeForBackticks(" \\)", find.backticks)),
  ];
}

/** The first operand that is no option: options stay outside new parentheses. */
export function firstOperand(node: FindNode): FindNode {
  return chainOf(node).find((operand) => !isOption(operand)) ?? node;
}

export function removesRecursively(call: Call | undefined): boolean {
  if (call?.program !== "rm") return false;
  const { options } = readOptions(call.words.slice(1), { valued: "", permutes: true });
  return optionNamed(options, "-r", "-R", "--recursive") !== undefined;
}

export const deletes = (node: FindNode): boolean =>
  isNamed(node, "-delete", "-rm") ||
  (isNamed(node, "-exec", "-execdir") && node.exec?.command.program === "rm");

/** The tests that every entry found has passed. */
export const requiredTests = ({ expression }: PlacedFind): FindNode[] =>
  expression ? chainOf(expression).filter(isTest) : [];

export const depthLimit = (find: PlacedFind, name: "-mindepth" | "-maxdepth"): Word | undefined =>
  find.primaries.findLast((node) => node.name === name)?.args[0];

/** find descends below none of the entries that it acts on. */
export function staysOnOneLevel(find: PlacedFind): boolean {
  const [min, max] = [depthLimit(find, "-mindepth"), depthLimit(find, "-maxdepth")];
  return max !== undefined && (max.source === min?.source || !(Number(max.value) > 1));
}

/** Writes out an action in place of the implicit `-print`. */
export function printing(find: PlacedFind, action: string): Edit[] {
  const { expression } = find;
  const end = find.words.at(-1)?.span.end ?? find.span.end;
  const [first] =
    expression?.kind === "or" || expression?.kind === "comma" ? expression.operands : [];
  const group = first && expression ? parenthesize(find, firstOperand(first), expression) : [];
  return [...group, insert(end, ` ${action}`)];
}

/** How find ends the names that it prints, if it prints only names, and in one way. */
export function terminatorOf(find: PlacedFind): "\n" | "\0" | undefined {
  const actions = find.primaries.filter(replacesImplicitPrint);
  const prints = actions.filter(({ name }) => /^-(?:print[0f]?|ls)$/.test(name));
  if (hasOpaqueParts(find) || (actions.length > 0 && prints.length === 0)) return undefined;
  if (prints.every(({ name }) => name === "-print")) return "\n";
  return prints.every(({ name }) => name === "-print0") ? "\0" : undefined;
}

export const passesNamesOn = ({ call }: Stage): boolean =>
  /^(?:[ef]?grep|sort|uniq|head|tail|tee|cat|tac|shuf)$/.test(call?.program ?? "");
