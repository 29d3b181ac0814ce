import { error, FindcError, type Diagnostic } from "../../grammar/diagnostics.ts";
import { NO_SPAN, type Query } from "../../grammar/ir/index.ts";
import { prepare, type PrepareOptions } from "../prepare.ts";

/** The one search that a call means, with a value for each parameter. */
export function chooseSearch(
  source: string,
  options: PrepareOptions,
): { query: Query; warnings: Diagnostic[] } {
  const { queries, isLibrary, warnings } = prepare(source, options);
  const names = queries.flatMap(({ name }) => name ?? []);
  const query = isLibrary ? queries.find(({ name }) => name === undefined) : queries[0];
  if (!query && names.length === 1) return chooseSearch(source, { ...options, query: names[0] });
  if (!query) {
    const hint = `choose one with --query: ${names.join(", ")}`;
    throw new FindcError([error("no-query-chosen", "there are several queries", NO_SPAN, hint)]);
  }
  const missing = query.parameters.map(({ name, span }) =>
    error(
      "missing-parameter",
      `$${name} has no value`,
      span,
      `give it one with --set ${name}=VALUE`,
    ),
  );
  if (missing.length > 0) throw new FindcError(missing);
  return { query, warnings };
}
