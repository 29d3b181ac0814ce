import { resolve } from "node:path";
import { taking, type FoundEntry } from "./found.ts";
import { perform, rest, type Host, type Query, type Task } from "./search.ts";

export interface SearchOptions {
  /** The directory that relative paths start from, and that commands run in. */
  cwd?: string;
  signal?: AbortSignal;
  /** Takes each error that the search goes on after. Without it they are thrown at the end. */
  onError?: (error: NodeJS.ErrnoException) => void;
}

/** The search starts when this is awaited or iterated. */
export interface Results<Item = string> extends Promise<Item[]>, AsyncIterable<Item> {}

export type SearchArguments<Values> =
  Record<string, never> extends Values
    ? [values?: Values, options?: SearchOptions]
    : [values: Values, options?: SearchOptions];

export interface Searcher<Values, Item> {
  (...call: SearchArguments<Values>): Results<Item>;
  sync(...call: SearchArguments<Values>): Item[];
}

/** Gives what the command would print, a string each. */
export interface SearchFunction<Values> extends Searcher<Values, string> {
  /** Gives the entries that reach a `print`, as objects. */
  entries: Searcher<Values, FoundEntry>;
}

export function searchFunction<Values extends object = Record<string, never>>(
  query: Query,
): SearchFunction<Values> {
  const lines = searcher<Values, string>(query, (items) => ({ print: (text) => items.push(text) }));
  const entries = searcher<Values, FoundEntry>(query, (items) => ({
    print() {},
    take: taking((found) => items.push(found)),
  }));
  return Object.assign(lines, { entries });
}

/** `filling` makes the search put its results in a list. */
export function searcher<Values extends object, Item>(
  query: Query,
  filling: (items: Item[]) => Pick<Host, "print" | "take">,
): Searcher<Values, Item> {
  const call = (values: object = {}, options: SearchOptions = {}) => {
    const start = (items: Item[]) =>
      collect(query, values, options, { form: "async", ...filling(items) });
    return results(() => stream(start, options.signal), options.signal);
  };
  const sync = (values: object = {}, options: SearchOptions = {}) => {
    const items: Item[] = [];
    const task = collect(query, values, options, { form: "sync", ...filling(items) });
    try {
      while (!task.next().done) options.signal?.throwIfAborted();
    } finally {
      task.return();
    }
    return items;
  };
  return Object.assign(call, { sync });
}

export function* collect(
  query: Query,
  values: object,
  { cwd, signal, onError }: SearchOptions,
  host: Pick<Host, "form" | "print" | "take">,
): Task {
  const errors: Error[] = [];
  // Fixed now, so that a chdir cannot move the search. Node cannot spell a cwd that is not UTF-8.
  const here = resolve(cwd ?? ".");
  yield* perform(query, values, {
    ...host,
    cwd: here.includes("\ufffd") ? cwd : here,
    signal,
    report: onError ?? ((error) => errors.push(error)),
  });
  if (errors.length === 1) throw errors[0];
  if (errors.length > 1) {
    throw new AggregateError(errors, `${errors[0]?.message} (and ${errors.length - 1} more)`);
  }
}

/** Hands on the results at each pause, and never holds the event loop for long. */
export async function* stream<Item>(
  start: (items: Item[]) => Task,
  signal: AbortSignal | undefined,
): AsyncGenerator<Item[]> {
  const items: Item[] = [];
  let rested = Date.now();
  try {
    for (const pause of start(items)) {
      if (items.length > 0) yield items.splice(0);
      if (pause) await pause;
      else if (Math.abs(Date.now() - rested) > 8) {
        await rest();
        rested = Date.now();
      }
      signal?.throwIfAborted();
    }
  } catch (error) {
    // What was found before the error still reaches the caller.
    yield items;
    throw error;
  }
  yield items;
}

export function results<Item>(
  batches: () => AsyncIterable<Item[]>,
  signal?: AbortSignal,
): Results<Item> {
  let gathered: Promise<Item[]> | undefined;
  const gather = async () => {
    const all: Item[] = [];
    for await (const batch of batches()) for (const item of batch) all.push(item);
    return all;
  };
  return {
    [Symbol.toStringTag]: "Results",
    then: (onItems, onError) => (gathered ??= gather()).then(onItems, onError),
    catch: (onError) => (gathered ??= gather()).catch(onError),
    finally: (onEnd) => (gathered ??= gather()).finally(onEnd),
    async *[Symbol.asyncIterator]() {
      for await (const batch of batches()) {
        for (const item of batch) {
          signal?.throwIfAborted();
          yield item;
        }
      }
    },
  };
}
