import { error, FindcError } from "../../grammar/diagnostics.ts";
import { parseTemplate } from "../../grammar/index.ts";
import { NO_SPAN, type Query } from "../../grammar/ir/index.ts";
import type { FoundEntry } from "../../targets/typescript/runtime/found.ts";
import {
  results,
  type Results,
  type Searcher,
  type SearchFunction,
  type SearchOptions,
} from "../../targets/typescript/runtime/module.ts";
import { optimize } from "../optimizer/index.ts";
import { functionOf } from "./load.ts";

export type { FoundEntry, Results, SearchOptions };

type NoValues = Record<string, never>;

type Scalar = string | number | bigint | Date;

/** An array is a list of start paths, or of a pattern's alternatives. */
export type TagValue = Scalar | readonly Scalar[];

interface Tag<Item> {
  /** Searches when the result is awaited or iterated. The values are data, never query text. */
  (strings: TemplateStringsArray, ...values: TagValue[]): Results<Item>;
  sync(strings: TemplateStringsArray, ...values: TagValue[]): Item[];
}

export interface FindTag extends Tag<string> {
  /** The same tag, with these options. */
  (options: SearchOptions): FindTag;
  /** Gives the entries that reach a `print`, as objects. */
  entries: Tag<FoundEntry>;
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

function expectTemplate(first: unknown): asserts first is TemplateStringsArray {
  if (!Array.isArray(first) || !("raw" in first))
    throw new TypeError("find is a template tag: write find`files in ${dir}`");
}

function tagOf<Item>(
  choose: (search: SearchFunction<NoValues>) => Searcher<NoValues, Item>,
  options: SearchOptions,
): Tag<Item> {
  const searchOf = (strings: TemplateStringsArray, values: TagValue[]) =>
    choose(functionOf(templateQuery(strings, values)));
  const tag = (strings: TemplateStringsArray, ...values: TagValue[]) => {
    expectTemplate(strings);
    return results(async function* () {
      for await (const item of searchOf(strings, values)({}, options)) yield [item];
    });
  };
  const sync = (strings: TemplateStringsArray, ...values: TagValue[]) => {
    expectTemplate(strings);
    return searchOf(strings, values).sync({}, options);
  };
  return Object.assign(tag, { sync });
}

function tagWith(options: SearchOptions): FindTag {
  const lines = tagOf((search) => search, options);
  function tag(strings: TemplateStringsArray, ...values: TagValue[]): Results;
  function tag(more: SearchOptions): FindTag;
  function tag(
    first: TemplateStringsArray | SearchOptions,
    ...values: TagValue[]
  ): Results | FindTag {
    if (typeof first === "object" && !Array.isArray(first))
      return tagWith({ ...options, ...first });
    expectTemplate(first);
    return lines(first, ...values);
  }
  const entries = tagOf((search) => search.entries, options);
  return Object.assign(tag, { sync: lines.sync, entries });
}

export const find: FindTag = tagWith({});
