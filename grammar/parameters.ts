import { FindcError } from "./diagnostics.ts";
import type { Parameter, ParameterDeclaration, ParameterType, Search, Span } from "./ir/index.ts";
import { readDate } from "./literals/dates.ts";
import { readMode } from "./literals/modes.ts";
import { scale } from "./literals/numbers.ts";
import { refuseNul } from "./literals/strings.ts";
import { fail } from "./messages.ts";

/** Each type demands all that the ones before it do. The last three exclude each other. */
// prettier-ignore
const BY_STRICTNESS: readonly ParameterType[] = [
  "text", "pattern", "owner", "path", "number", "mode", "date",
];

export const hasOwnSyntax = (type: ParameterType): boolean =>
  type === "number" || type === "mode" || type === "date";

const isParameter = (value: object): value is Parameter =>
  "kind" in value && value.kind === "parameter";

/** Every use of a parameter, in the order written. A `let` that is used twice counts once. */
export function usesOf(search: Search): Parameter[] {
  const uses: Parameter[] = [];
  const definitions = new Set<unknown>();
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    if (isParameter(value)) uses.push(value);
    else if (Array.isArray(value)) value.forEach(visit);
    else if (!("definition" in value)) Object.values(value).forEach(visit);
    else if (!definitions.has(value.definition)) {
      definitions.add(value.definition);
      visit(value.definition);
    }
  };
  visit(search);
  return uses.sort((a, b) => a.span.start - b.span.start);
}

/** The parameters that a search uses, in order of first use, each with its strictest type. */
export const parametersOf = (search: Search): ParameterDeclaration[] => declare(usesOf(search));

export function declare(uses: readonly Parameter[]): ParameterDeclaration[] {
  const found = new Map<string, ParameterDeclaration>();
  for (const { name, type, span } of uses) {
    const earlier = found.get(name) ?? { name, type, span };
    const isStricter = BY_STRICTNESS.indexOf(type) > BY_STRICTNESS.indexOf(earlier.type);
    found.set(name, isStricter ? { ...earlier, type } : earlier);
  }
  return [...found.values()];
}

/** Throws unless the value will do for the type. */
export function checkValue(value: string, type: ParameterType, span: Span): void {
  refuseNul([value], "A value", span);
  if (value === "" && type !== "text") {
    const needed = type === "owner" ? "name" : type;
    fail("bad-value", `It is empty, where a ${needed} is needed`, span);
  }
  if (type === "number") scale(value, 1, span);
  if (type === "mode") readMode(value, span);
  if (type === "date") readDate(value, span);
}

/** The values of the `find` tag are parameters that are named by their position. */
export const labelOf = (name: string): string =>
  /^\d/.test(name) ? `interpolation ${name}` : `$${name}`;

/** Runs a reader of values, and has its errors name the parameters. */
export function naming<Result>(
  parameters: readonly Pick<Parameter, "name" | "span">[],
  read: () => Result,
): Result {
  try {
    return read();
  } catch (problem) {
    const [first] = parameters;
    if (!(problem instanceof FindcError) || !first) throw problem;
    const [cause] = problem.diagnostics;
    if (!cause || cause.message.startsWith("Bad value for ")) throw problem;
    const names = [...new Set(parameters.map(({ name }) => labelOf(name)))].join(" or ");
    const reason = cause.message.replace(/^[A-Z]/, (letter) => letter.toLowerCase());
    return fail("bad-value", `Bad value for ${names}: ${reason}`, first.span, cause.hint);
  }
}
