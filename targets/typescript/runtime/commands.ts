import { Buffer } from "node:buffer";
import { spawn, spawnSync, type StdioOptions } from "node:child_process";
import { availableParallelism } from "node:os";
import { staysInTree } from "./anchors.ts";
import { decode, encode, hasRawBytes } from "./bytes.ts";
import { CUT_SHORT, warn } from "./command-line.ts";
import { fromCwd } from "./paths.ts";
import { quoted } from "./quoting.ts";
import { codeOf, systemError, type Entry, type Search, type Task } from "./search.ts";

export interface Invocation {
  readonly words: readonly string[];
  /** What it is run on. */
  readonly entries?: readonly Entry[];
  /** Where it runs, if not where the search does. */
  readonly directory?: string;
  /** Standard input is not passed on to it. */
  readonly withoutInput?: boolean;
  readonly ignoreFailure?: boolean;
}

/** Node passes on only UTF-8. Other bytes travel as octal escapes, which sh turns back. */
export function throughShell(words: readonly string[], directory: string | undefined): string[] {
  const move =
    directory === undefined ? [] : ["cd", "-P", quoted(directory.replace(/^(?!\/)/, "./")), "&&"];
  const octal = (byte: string) => `\\0${(byte.charCodeAt(0) & 0xff).toString(8)}`;
  const script = [...move, "exec", ...words.map(quoted)];
  const spelled = script.map((word) => word.replace(/[\\\udc80-\udcff]/gu, octal));
  return ["/bin/sh", "-c", `eval "$(printf '%b ' "$@")"`, "sh", ...spelled];
}

/** What to give `spawn`. */
export function spawnable(
  search: Search,
  { words, directory }: Invocation,
): { program: string; operands: string[]; cwd: string | undefined } {
  const place = directory === undefined ? search.cwd : fromCwd(search, directory);
  const isText = ![...words, place ?? ""].some(hasRawBytes);
  const [program = "", ...operands] = isText ? words : throughShell(words, place);
  return { program, operands, cwd: isText ? place : undefined };
}

export interface Captured {
  /** As a job's. */
  readonly outcome: unknown;
  readonly output: Buffer;
  readonly messages: Buffer;
}

/** Runs a program that the search itself needs. Its output goes to the descriptor, if one is given. */
export function* capture(search: Search, words: string[], descriptor?: number): Task<Captured> {
  const { program, operands, cwd } = spawnable(search, { words });
  const stdio: StdioOptions = ["ignore", descriptor ?? "pipe", "pipe"];
  const [output, messages]: [Buffer[], Buffer[]] = [[], []];
  let outcome: unknown;
  if (search.form === "async") {
    const child = spawn(program, operands, { cwd, stdio, signal: search.signal });
    search.closers.push(() => child.kill());
    child.stdout?.on("data", (chunk: Buffer) => output.push(chunk));
    child.stderr?.on("data", (chunk: Buffer) => messages.push(chunk));
    yield new Promise((end) => {
      child.on("error", end).on("close", (status, signal) => end(signal ?? status));
    }).then((result) => (outcome = result));
  } else {
    const result = spawnSync(program, operands, { cwd, stdio, maxBuffer: Infinity });
    outcome = result.error ?? result.signal ?? result.status;
    if (result.stdout) output.push(result.stdout);
    if (result.stderr) messages.push(result.stderr);
  }
  return { outcome, output: Buffer.concat(output), messages: Buffer.concat(messages) };
}

/** Turns what a command prints into the search's lines. An empty chunk is the end. */
export function relay(search: Search): (chunk: Buffer) => void {
  let partial: Buffer[] = [];
  return (chunk) => {
    const cut = chunk.lastIndexOf(10);
    if (cut >= 0 || (chunk.length === 0 && partial.length > 0)) {
      const whole = Buffer.concat([...partial, chunk.subarray(0, cut)]);
      for (const line of decode(whole).split("\n")) search.print(line);
      partial = [];
    }
    if (cut + 1 < chunk.length) partial.push(chunk.subarray(cut + 1));
  };
}

export interface Job {
  /** Its exit status, the signal that ended it, or why it could not start. Absent while it runs. */
  outcome?: number | string | Error;
  /** Settles when it next prints or ends. */
  news?: Promise<void>;
}

export function launch(search: Search, invocation: Invocation): Job {
  for (const flush of search.flushers) flush();
  const { program, operands, cwd } = spawnable(search, invocation);
  // Where standard output holds entries, it holds nothing else.
  const output = search.form !== "command" ? "pipe" : search.take ? 2 : "inherit";
  const stdio: StdioOptions = [invocation.withoutInput ? "ignore" : "inherit", output, "inherit"];
  const print = relay(search);
  const job: Job = {};
  try {
    if (search.form === "sync") {
      const result = spawnSync(program, operands, { cwd, stdio, maxBuffer: Infinity });
      if (result.stdout) [result.stdout, Buffer.alloc(0)].forEach(print);
      return { outcome: result.error ?? result.signal ?? result.status ?? 1 };
    }
    const child = spawn(program, operands, { cwd, stdio, signal: search.signal });
    let tell = () => {};
    const announce = () => {
      tell();
      job.news = new Promise((resume) => (tell = resume));
    };
    const kill = () => {
      child.stdout?.destroy();
      child.kill();
    };
    const end = (outcome: Job["outcome"]) => {
      if (job.outcome !== undefined) return;
      job.outcome = outcome;
      if (search.closers.includes(kill)) search.closers.splice(search.closers.indexOf(kill), 1);
      if (outcome instanceof Error) kill();
      print(Buffer.alloc(0));
      announce();
    };
    search.closers.push(kill);
    child.stdout?.on("data", (chunk: Buffer) => {
      print(chunk);
      announce();
    });
    child.on("error", end).on("close", (status, signal) => end(signal ?? status ?? 1));
    announce();
  } catch (error) {
    job.outcome = error instanceof Error ? error : String(error);
  }
  return job;
}

export function notStarted([program]: readonly string[], error: Error): string {
  const reason = codeOf(error) === "ENOENT" ? "not found" : codeOf(error) || error.message;
  return `cannot run ${program}: ${reason}`;
}

/** Whether the job went well. If it did not, and that matters, it is reported. */
export function judge(search: Search, { outcome }: Job, invocation: Invocation): boolean {
  const { words, ignoreFailure } = invocation;
  if (outcome === "SIGPIPE" && search.form === "command") {
    if (search.mustFinish && !search.stopped) search.report(new Error(CUT_SHORT));
    search.stopped = true;
  } else if (outcome instanceof Error) {
    const message = notStarted(words, outcome);
    if (ignoreFailure) warn(search, message);
    else search.report(new Error(message, { cause: outcome }));
  } else if (outcome !== 0 && !ignoreFailure) {
    const shown = words.slice(0, 6).map(quoted).join(" ") + (words.length > 6 ? " ..." : "");
    search.report(
      new Error(`${shown}: ended with ${typeof outcome === "number" ? "status " : ""}${outcome}`),
    );
  }
  return outcome === 0;
}

/** Starts a command, and says whether the entry's steps may go on. */
export type Runner = (search: Search, invocation: Invocation) => Task<boolean>;

export function* execute(search: Search, invocation: Invocation): Task<boolean> {
  if (!staysInTree(invocation.entries)) return false;
  const job = launch(search, invocation);
  while (job.outcome === undefined) yield job.news;
  return judge(search, job, invocation);
}

/** A test's answer. A command that cannot start gives none, so that `not succeeds` does not hold. */
export function* succeeds(search: Search, words: readonly string[]): Task<boolean> {
  const job = launch(search, { words });
  while (job.outcome === undefined) yield job.news;
  search.signal?.throwIfAborted();
  if (job.outcome instanceof Error)
    throw systemError(String(codeOf(job.outcome) || "EINVAL"), notStarted(words, job.outcome));
  return judge(search, job, { words, ignoreFailure: true });
}

/** Runs up to `size` commands at a time. */
export function pool(size = availableParallelism()): {
  execute: Runner;
  finish(search: Search): Task;
} {
  const running = new Map<Job, Invocation>();
  function* drain(search: Search, most: number): Task {
    for (;;) {
      for (const [job, invocation] of running) {
        if (job.outcome !== undefined && running.delete(job)) judge(search, job, invocation);
      }
      if (running.size <= most) return;
      yield Promise.race([...running.keys()].map(({ news }) => news));
    }
  }
  return {
    *execute(search, invocation) {
      yield* drain(search, Math.max(size, 1) - 1);
      if (!staysInTree(invocation.entries)) return false;
      running.set(launch(search, { ...invocation, withoutInput: true }), invocation);
      return true;
    },
    finish: (search) => drain(search, 0),
  };
}

export interface Batch {
  add(entry: Entry, path?: string, directory?: string): Task<boolean>;
  finish(): Task;
}

/** Gathers paths for as long as they fit one command line and share a directory. */
export function batch(
  search: Search,
  runner: Runner,
  invocation: (paths: string[]) => Invocation,
): Batch {
  const cost = (word: string) => encode(word).length + 9;
  const fixed = invocation([]).words.reduce((sum, word) => sum + cost(word), 0);
  const room = (process.platform === "win32" ? 30_000 : 120_000) - fixed;
  const copies = invocation([""]).words.length - invocation([]).words.length;
  let paths: string[] = [];
  let entries: Entry[] = [];
  let size = 0;
  let directory: string | undefined;
  function* finish(): Task {
    if (paths.length === 0) return;
    const full = { ...invocation(paths), entries, directory };
    [paths, entries, size] = [[], [], 0];
    yield* runner(search, full);
  }
  function* add(entry: Entry, path: string = entry.path, from?: string): Task<boolean> {
    if (size + cost(path) * copies > room || from !== directory) yield* finish();
    paths.push(path);
    entries.push(entry);
    size += cost(path) * copies;
    directory = from;
    return true;
  }
  return { add, finish };
}
