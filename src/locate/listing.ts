import { error, FindcError } from "../../grammar/diagnostics.ts";
import { parametersOf, parseProgram } from "../../grammar/index.ts";
import { NO_SPAN, type Expression, type Query } from "../../grammar/ir/index.ts";
import { encode } from "../../targets/typescript/runtime/bytes.ts";
import { realPath } from "../../targets/typescript/runtime/locate.ts";
import { optimize } from "../optimizer/index.ts";
import { functionOf } from "../runner/load.ts";

export interface ListingOptions {
  readonly skip: Expression;
  readonly oneFilesystem: boolean;
  readonly onError: (error: Error) => void;
}

function everythingIn(start: string, { skip, oneFilesystem }: ListingOptions): Query[] {
  const starts = [{ home: false, text: [start], span: NO_SPAN }];
  return parseProgram("entries").program.queries.map((query) => {
    const search = { ...query.search, starts, skip, oneFilesystem };
    for (const { name } of parametersOf(search)) {
      throw new FindcError([
        error("missing-parameter", `$${name} has no value`, NO_SPAN, "--skip takes no parameters"),
      ]);
    }
    return { ...query, search: optimize(search).search };
  });
}

/** The real, absolute path of every entry under the paths, once each, and a directory before its contents. */
export async function* listEntries(
  paths: readonly string[],
  options: ListingOptions,
): AsyncGenerator<string> {
  const starts = new Set(paths.map((path) => realPath(encode(path))).sort());
  const listed = new Set<string>();
  for (const start of starts) {
    // The walk of an ancestor has covered it, unless it was skipped there.
    if (listed.has(start)) continue;
    for (const query of everythingIn(start, options)) {
      for await (const path of functionOf(query)({}, options)) {
        if (starts.has(path)) listed.add(path);
        yield path;
      }
    }
  }
}
