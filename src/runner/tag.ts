import { error, FindcError } from "../../grammar/diagnostics.ts";
import { parseTemplate } from "../../grammar/index.ts";
import { NO_SPAN, type Query } from "../../grammar/ir/index.ts";
import {
  results,
  type Results,
  type SearchOptions,
} from "../../targets/typescript/runtime/module.ts";
import { optimize } from "../optimizer/index.ts";
import { functionOf } from "./load.ts";

export type { Results, SearchOptions };

type Scalar = string | number | bigint | Date;

/** An array is a list of start paths, or of a pattern's alternatives. */
export type TagValue = Scalar | readonly Scalar[];

export interface FindTag {
  /** Searches when the result is awaited or iterated. The values are data, never query text. */
  (strings: TemplateStringsArray, ...values: TagValue[]): Results;
  /** The same tag, with these options. */
  (options: SearchOptions): FindTag;
}

/** The one search in a tagged template, bound and optimized. */
export function templateQuery(strings: TemplateStringsArray, values: readonly unknown[]): Query {
  const { queries } = parseTemplate(strings.raw, values);
  const [query] = queries;
  if (!query || queries.length > 1 || query.name !== undefined) {
    throw new FindcError([
      error("no-search", "a tagged template must hold one search, with no name", NO_SPAN),
    ]);
  }
  const unbound = query.parameters.map(({ name, span }) =>
    error("missing-parameter", `$${name} has no value`, span, `interpolate it: \${${name}}`),
  );
  if (unbound.length > 0) throw new FindcError(unbound);
  return { ...query, search: optimize(query.search).search };
}

function tagWith(options: SearchOptions): FindTag {
  function tag(strings: TemplateStringsArray, ...values: TagValue[]): Results;
  function tag(more: SearchOptions): FindTag;
  function tag(
    first: TemplateStringsArray | SearchOptions,
    ...values: TagValue[]
  ): Results | FindTag {
    if (typeof first !== "object" || (Array.isArray(first) && !("raw" in first))) {
      throw new TypeError("find is a template tag: write find`files in ${dir}`");
    }
    if (!("raw" in first)) return tagWith({ ...options, ...first });
    return results(async function* () {
      for await (const line of functionOf(templateQuery(first, values))({}, options)) yield [line];
    });
  }
  return tag;
}

export const find: FindTag = tagWith({});
