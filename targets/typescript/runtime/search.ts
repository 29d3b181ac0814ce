import { closeSync, type Stats } from "node:fs";

/** Work that pauses now and then, or until a promise settles, so that it can run in any form. */
export type Task<Result = void> = Generator<Promise<unknown> | undefined, Result, void>;

/** What surrounds a search: a process of its own, or a caller who waits or does not. */
export interface Host {
  readonly form: "command" | "async" | "sync";
  readonly cwd?: string;
  readonly signal?: AbortSignal;
  /** The code to give a thread that helps, when node was not started on it. */
  readonly script?: string;
  /** Names are shown with their control characters escaped. */
  escapes?: boolean;
  print(text: string, end?: string): void;
  /** Takes each entry that reaches a `print`, in place of its text. */
  take?: (entry: Entry) => void;
  /** Takes trouble that the search goes on after. */
  report(error: Error): void;
}

/** One run of a query. */
export interface Search extends Host {
  /** Each writes out what it has buffered. */
  readonly flushers: (() => void)[];
  /** Each releases something, however the search ends. */
  readonly closers: (() => void)[];
  /** Open directories that the last few overlong paths went through. */
  readonly ancestors: number[];
  /** How many more entries to look at before the next pause. */
  stride: number;
  /** How many directories it has read. */
  listings: number;
  stopped: boolean;
  readonly mustFinish: boolean;
  /** For a search that changes files: a path that still leads to a directory that was walked. */
  within?: (directory: Entry) => string;
  /** Hears of each change, if there is somebody to tell. */
  tally?: (verb: Verb, type: string, size: number) => void;
}

export type Verb = "delete" | "replace in" | "move" | "copy" | "rename" | "run" | "write";

/** `& {}` stops TypeScript from narrowing a field, and then rejecting a later test of it. */
export interface Entry {
  readonly search: Search;
  /** Absent for a start path. */
  readonly parent: Entry | undefined;
  readonly start: string;
  readonly path: string & {};
  readonly name: string & {};
  readonly depth: number & {};
  /** find's letter: f, d, l, p, s, b or c. */
  type: string & {};
  /** It is a link, and stands for what the link leads to. */
  followed: boolean;
  pruned: boolean;
  stats: Stats | undefined;
}

/** The values of a query's parameters, not yet checked. */
export type Given = Readonly<Record<string, unknown>>;

export interface Query {
  /** Each parameter with its default, in the order declared. */
  readonly parameters?: Readonly<Record<string, string | undefined>>;
  /** It does more than print, so a reader who has seen enough must not end it in silence. */
  readonly mustFinish?: boolean;
  run(search: Search, given: Given): Task;
}

export function* perform(query: Query, values: object, host: Host): Task {
  const given: Record<string, unknown> = Object.assign(Object.create(null), query.parameters);
  for (const [name, value] of Object.entries(values)) {
    if (!(name in given)) throw new TypeError(`the query has no parameter $${name}`);
    given[name] = value ?? given[name];
  }
  const search: Search = {
    ...host,
    flushers: [],
    closers: [],
    ancestors: [],
    stride: 0,
    listings: 0,
    stopped: false,
    mustFinish: query.mustFinish ?? false,
  };
  try {
    host.signal?.throwIfAborted();
    yield* query.run(search, given);
  } finally {
    for (const ancestor of search.ancestors.splice(0)) closeSync(ancestor);
    closeAll(search.closers);
  }
}

/** Runs each closer, the last first, even after one has thrown. */
export function closeAll(closers: (() => void)[]): void {
  try {
    while (closers.length > 0) closers.pop()?.();
  } finally {
    if (closers.length > 0) closeAll(closers);
  }
}

/** Does a task that waits for no promise, without its pauses. */
export function unpaused<Result>(task: Task<Result>): Result {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

/** Gives the event loop a turn. */
export function rest(): Promise<void> {
  return new Promise((resume) => setImmediate(resume));
}

/** The code, such as ENOENT, of a failed system call. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && "syscall" in error && "code" in error && error.code;
}

/** Whether a failed system call shows that nothing has the path, and not that it cannot tell. */
export function leadsNowhere(error: unknown): boolean {
  return /^(ENOENT|ENOTDIR|ELOOP|ENAMETOOLONG)$/.test(String(codeOf(error)));
}

/** A failed system call, in the user's terms. Any other error is thrown on. */
export function trouble(path: string, cause: unknown): Error {
  const code = codeOf(cause);
  if (!code) throw cause;
  const isOwn = cause instanceof Error && "syscall" in cause && cause.syscall === "findc";
  const reason = isOwn ? cause.message : (/: [A-Z\d]+: ([^,]+),/.exec(String(cause))?.[1] ?? code);
  return Object.assign(new Error(`${path}: ${reason}`, { cause }), { code, path });
}

/** Trouble with one entry, in the shape of a failed system call. */
export function systemError(code: string, reason: string): Error {
  return Object.assign(new Error(reason), { code, syscall: "findc" });
}

/** Makes a system call that the search cannot go on without. */
export function vital<Result>(path: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw trouble(path, error);
  }
}

export const STOP = /* @__PURE__ */ Symbol("stop");

/** Ends the search at once, from any depth inside `untilStopped`. */
export function stop(): never {
  throw STOP;
}

export function* untilStopped(work: () => Task): Task {
  try {
    yield* work();
  } catch (thrown) {
    if (thrown !== STOP) throw thrown;
  }
}
