import { resolve } from "node:path";
import { perform, rest, type Query, type Task } from "./search.ts";

export interface SearchOptions {
  /** The directory that relative paths start from, and that commands run in. */
  cwd?: string;
  signal?: AbortSignal;
  /** Takes each error that the search goes on after. Without it they are thrown at the end. */
  onError?: (error: NodeJS.ErrnoException) => void;
}

/** What the command would print, a string each. The search starts when this is awaited or iterated. */
export interface Results extends Promise<string[]>, AsyncIterable<string> {}

export type SearchArguments<Values> =
  Record<string, never> extends Values
    ? [values?: Values, options?: SearchOptions]
    : [values: Values, options?: SearchOptions];

export interface SearchFunction<Values> {
  (...call: SearchArguments<Values>): Results;
  sync(...call: SearchArguments<Values>): string[];
}

export function searchFunction<Values extends object = Record<string, never>>(
  query: Query,
): SearchFunction<Values> {
  const call = (values: object = {}, options: SearchOptions = {}) =>
    results(() => stream(query, values, options), options.signal);
  const sync = (values: object = {}, options: SearchOptions = {}) => {
    const lines: string[] = [];
    const task = collect(query, values, options, "sync", lines);
    try {
      while (!task.next().done) options.signal?.throwIfAborted();
    } finally {
      task.return();
    }
    return lines;
  };
  return Object.assign(call, { sync });
}

export function* collect(
  query: Query,
  values: object,
  { cwd, signal, onError }: SearchOptions,
  form: "async" | "sync",
  lines: string[],
): Task {
  const errors: Error[] = [];
  // Fixed now, so that a chdir cannot move the search. Node cannot spell a cwd that is not UTF-8.
  const here = resolve(cwd ?? ".");
  yield* perform(query, values, {
    form,
    cwd: here.includes("\ufffd") ? cwd : here,
    signal,
    print: (text) => lines.push(text),
    report: onError ?? ((error) => errors.push(error)),
  });
  if (errors.length === 1) throw errors[0];
  if (errors.length > 1) {
    throw new AggregateError(errors, `${errors[0]?.message} (and ${errors.length - 1} more)`);
  }
}

/** Hands on the lines at each pause, and never holds the event loop for long. */
export async function* stream(
  query: Query,
  values: object,
  options: SearchOptions,
): AsyncGenerator<string[]> {
  const { signal } = options;
  const lines: string[] = [];
  let rested = Date.now();
  try {
    for (const pause of collect(query, values, options, "async", lines)) {
      if (lines.length > 0) yield lines.splice(0);
      if (pause) await pause;
      else if (Math.abs(Date.now() - rested) > 8) {
        await rest();
        rested = Date.now();
      }
      signal?.throwIfAborted();
    }
  } catch (error) {
    // What was found before the error still reaches the caller.
    yield lines;
    throw error;
  }
  yield lines;
}

export function results(batches: () => AsyncIterable<string[]>, signal?: AbortSignal): Results {
  let gathered: Promise<string[]> | undefined;
  const gather = async () => {
    const all: string[] = [];
    for await (const batch of batches()) for (const line of batch) all.push(line);
    return all;
  };
  return {
    [Symbol.toStringTag]: "Results",
    then: (onLines, onError) => (gathered ??= gather()).then(onLines, onError),
    catch: (onError) => (gathered ??= gather()).catch(onError),
    finally: (onEnd) => (gathered ??= gather()).finally(onEnd),
    async *[Symbol.asyncIterator]() {
      for await (const batch of batches()) {
        for (const line of batch) {
          signal?.throwIfAborted();
          yield line;
        }
      }
    },
  };
}
