import { bindValues, type Value } from "./bind.ts";
import { FindcError } from "./diagnostics.ts";
import type { Program, Span } from "./ir/index.ts";
import { fail } from "./messages.ts";
import { naming, usesOf } from "./parameters.ts";
import { parseWithHoles } from "./parse.ts";
import { HOLE } from "./syntax/tokens.ts";

/**
 * Reads a tagged template; pass its raw strings. The source has one placeholder character for each
 * value, which parses as a parameter and is then bound, so no value is ever read as syntax.
 */
export function parseTemplate(strings: readonly string[], values: readonly unknown[]): Program {
  const holes = new Map<number, string>();
  const bound = new Map<string, Value>();
  let source = strings[0] ?? "";
  values.forEach((value, index) => {
    const [name, span] = [String(index + 1), { start: source.length, end: source.length + 1 }];
    const read = (): Value =>
      Array.isArray(value) ? Array.from(value, (item) => textOf(item, span)) : textOf(value, span);
    holes.set(span.start, name);
    bound.set(name, naming([{ name, span }], read));
    source += HOLE + (strings[index + 1] ?? "");
  });
  const { program, diagnostics } = parseWithHoles(source, holes);
  if (!program) throw new FindcError(diagnostics);
  for (const use of program.queries.flatMap(({ search }) => usesOf(search))) {
    if (use.type !== "mode" || typeof values[Number(use.name) - 1] !== "number") continue;
    const message = "A number could mean 644 or 0o644";
    naming([use], () => fail("bad-value", message, use.span, 'Pass the mode as a string: "644".'));
  }
  return { ...program, queries: program.queries.map((query) => bindValues(query, bound)) };
}

function textOf(value: unknown, span: Span): string {
  if (typeof value === "string") return value;
  if (typeof value === "bigint" || (typeof value === "number" && Number.isFinite(value)))
    return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const isNamed = value === null || value === undefined || typeof value === "number";
  const what = isNamed
    ? String(value)
    : value instanceof Date
      ? "an invalid Date"
      : `of type ${typeof value}`;
  const hint = "Pass a string, a number, a bigint, a Date, or an array of those.";
  return fail("bad-value", `It is ${what}`, span, hint);
}
