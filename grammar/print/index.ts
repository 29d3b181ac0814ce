import { FindcError } from "../diagnostics.ts";
import {
  conditionsOf,
  type Definition,
  type Expression,
  type ParameterDeclaration,
  type Program,
  type Query,
  type Search,
} from "../ir/index.ts";
import { quote } from "../literals/strings.ts";
import type { StartRule } from "../syntax/recovery.ts";
import { printCondition, type Names } from "./conditions.ts";
import { formatRule } from "./format.ts";
import { spellSearch } from "./searches.ts";

const NO_NAMES: Names = new Map();

/** Text that the parser refuses, such as an action inside a condition, stays on one line. */
function laidOut(text: string, rule: StartRule = "file"): string {
  try {
    return formatRule(text, rule).trimEnd();
  } catch (problem) {
    if (problem instanceof FindcError) return text;
    throw problem;
  }
}

/** A whole source, with every `let` that it needs. Only this one ends in a newline. */
export function printProgram(program: Program): string {
  const names = nameDefinitions(program);
  const lets = [...names].map(
    ([{ condition }, name]) => `let ${name} = ${printCondition(condition, { names })}`,
  );
  const queries = program.queries.map((query) => spellQuery(query, names));
  return `${laidOut([...lets, ...queries].join("\n"))}\n`;
}

export const printQuery = (query: Query): string => laidOut(spellQuery(query, NO_NAMES));

export const printSearch = (search: Search): string => laidOut(spellSearch(search, NO_NAMES));

/** On one line, to fit in a message. */
export const printExpression = (expression: Expression): string =>
  printCondition(expression, { names: NO_NAMES });

/** Each definition after those that it uses. All go first, so a name that is reused gets a number. */
function nameDefinitions({ definitions, queries }: Program): Names {
  const names = new Map<Definition, string>();
  const taken = new Set<string>();
  const define = (definition: Definition): void => {
    if (names.has(definition)) return;
    visit(definition.condition);
    let { name } = definition;
    for (let serial = 2; taken.has(name); serial++) name = `${definition.name}${serial}`;
    names.set(definition, name);
    taken.add(name);
  };
  const visit = (node: Expression): void => {
    if (node.kind === "reference") define(node.definition);
    else if (node.kind === "not") visit(node.operand);
    else if (node.kind === "and" || node.kind === "or") node.operands.forEach(visit);
  };
  definitions.forEach(define);
  for (const { search } of queries) conditionsOf(search).forEach(visit);
  return names;
}

function spellQuery({ name, comment, parameters, search }: Query, names: Names): string {
  const lines = comment.flatMap((line) => line.split(/\r\n?|\n/)).map((line) => `# ${line}\n`);
  const body = spellSearch(search, names);
  const list = parameters.length > 0 ? `(${parameters.map(spellParameter).join(", ")})` : "";
  return lines.join("") + (name === undefined ? body : `query ${name}${list} { ${body} }`);
}

function spellParameter({ name, type, default: value }: ParameterDeclaration): string {
  if (value === undefined) return `$${name}`;
  const isNumeral = (type === "number" || type === "mode") && /^\d+$/.test(value);
  return `$${name} = ${isNumeral ? value : quote(value)}`;
}
