import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { encode } from "./bytes.ts";
import { childEntry, relative } from "./entry.ts";
import { unpack } from "./listings.ts";
import { complain, isClosedPipe, writeAll } from "./command-line.ts";
import { vital, type Search, type Task } from "./search.ts";
import { descend, openStart, walk, type Level, type Plan } from "./walk.ts";

/** The places of the numbers that threads share. */
export const CELL = {
  /** The size of the parcel in the mailbox: 0 for none, -1 while a thread is at it. */
  mail: 0,
  /** How many threads want a parcel. */
  idle: 1,
  /** How many parcels are not yet done. */
  open: 2,
  writing: 3,
  failed: 4,
  halted: 5,
  /** Only the main thread can tell a terminal. */
  escapes: 6,
};

/** Some entries of one directory, which one thread hands to another. */
export type Parcel = [start: string, directory: string, page: string];

/** Under `ulimit -v` or `-d`, V8 ends the whole process if it finds no room for a thread. */
export function isMemoryLimited(): boolean {
  try {
    return /^Max (address space|data size) +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

/** One thread's part in a search that several share. Each runs the same query. */
export class Crew {
  readonly memory: SharedArrayBuffer = isMainThread ? new SharedArrayBuffer(1 << 20) : workerData;
  readonly cells = new Int32Array(this.memory, 0, 8);
  readonly #mailbox = Buffer.from(this.memory, 32);
  #pending = "";
  #isWriting = false;

  print(text: string, end = "\n"): void {
    this.#pending += text + end;
    if (this.#pending.length > 65536) this.#write();
  }

  /** Others may write only between two entries, so that an entry's output stays together. */
  flush(): void {
    try {
      if (this.#pending !== "") this.#write();
    } finally {
      if (this.#isWriting) this.#post(CELL.writing, 0);
      this.#isWriting = false;
    }
  }

  /** Gives an idle thread half of what waits nearest the start, which is likely the most work. */
  offer(level: Level | undefined): void {
    if (Atomics.load(this.cells, CELL.idle) === 0) return;
    let source: Level | undefined;
    for (; level; level = level.above) if (level.waiting.length > 0) source = level;
    if (!source || source.directory.path.length > 30_000) return;
    if (Atomics.compareExchange(this.cells, CELL.mail, 0, -1) !== 0) return;
    const { directory, waiting } = source;
    const given = waiting.splice(0, Math.min(Math.ceil(waiting.length / 2), 400));
    const page = given.map(({ type, name }) => type + name).join("/");
    const parcel: Parcel = [directory.start, relative(directory), page];
    Atomics.add(this.cells, CELL.open, 1);
    this.#post(CELL.mail, this.#mailbox.write(JSON.stringify(parcel)));
  }

  /** Waits for a parcel. The main thread gives up once every parcel is done. */
  take(): Parcel | undefined {
    const { cells } = this;
    Atomics.add(cells, CELL.idle, 1);
    let parcel: Parcel | undefined;
    while (!parcel && (!isMainThread || Atomics.load(cells, CELL.open) > 0)) {
      const size = Atomics.load(cells, CELL.mail);
      if (size > 0 && Atomics.compareExchange(cells, CELL.mail, size, -1) === size) {
        parcel = JSON.parse(this.#mailbox.toString("utf8", 0, size));
      } else Atomics.wait(cells, CELL.mail, size, 1);
    }
    Atomics.sub(cells, CELL.idle, 1);
    if (parcel) this.#post(CELL.mail, 0);
    return parcel;
  }

  /** Starts the other threads. One that cannot start is never given work, so it is not missed. */
  hire({ script }: Search): void {
    if (isMemoryLimited()) return;
    for (let count = Math.min(availableParallelism(), 4); count > 1; count--) {
      try {
        const worker = new Worker(script ?? process.argv[1] ?? "", {
          eval: script !== undefined,
          argv: process.argv.slice(2),
          workerData: this.memory,
          resourceLimits: { maxYoungGenerationSizeMb: 6 },
          stdout: true,
          stderr: true,
        });
        worker.on("error", () => {}).unref();
      } catch {
        return;
      }
    }
  }

  #write(): void {
    const bytes = encode(this.#pending);
    this.#pending = "";
    while (!this.#isWriting && Atomics.exchange(this.cells, CELL.writing, 1) === 1) {
      Atomics.wait(this.cells, CELL.writing, 1);
    }
    this.#isWriting = true;
    vital("standard output", () => writeAll(1, bytes));
  }

  #post(cell: number, value: number): void {
    Atomics.store(this.cells, cell, value);
    Atomics.notify(this.cells, cell);
  }
}

export function* walkParcel(search: Search, [start, below, page]: Parcel, plan: Plan): Task {
  let directory = openStart(search, start, plan);
  if (!directory) return;
  for (const name of below.split("/")) if (name) directory = childEntry(directory, name, "d");
  const waiting = unpack(directory, page);
  const first = waiting.pop();
  if (first)
    yield* descend(first, plan, { directory, above: undefined, waiting, pages: undefined });
}

/** For a search that only prints. As a command, once it proves long, it spreads over threads. */
export function* walkInParallel(search: Search, starts: readonly string[], plan: Plan): Task {
  if (search.form !== "command") return yield* walk(search, starts, plan);
  const crew = new Crew();
  const { cells } = crew;
  if (isMainThread) Atomics.store(cells, CELL.escapes, search.escapes ? 1 : 0);
  else search.escapes = Atomics.load(cells, CELL.escapes) === 1;
  let hireAt = isMainThread ? Date.now() + 8 : Infinity;
  const onPause = (level: Level | undefined) => {
    // A directory is printed before another thread can print what is in it.
    crew.flush();
    crew.offer(level);
    search.stopped = Atomics.load(cells, CELL.halted) === 1;
    if (Date.now() < hireAt) return;
    hireAt = Infinity;
    crew.hire(search);
  };
  search.print = (text, end) => crew.print(text, end);
  search.report = (error) => {
    Atomics.store(cells, CELL.failed, 1);
    complain(error);
  };
  function* attend(task: Task): Task {
    try {
      try {
        yield* task;
      } finally {
        crew.flush();
      }
    } catch (error) {
      Atomics.store(cells, CELL.halted, 1);
      search.stopped = true;
      if (!isClosedPipe(error))
        search.report(error instanceof Error ? error : new Error(String(error)));
    }
  }
  const shared = { ...plan, onPause };
  for (const start of starts) {
    if (isMainThread) yield* attend(walk(search, [start], shared));
    for (let parcel = crew.take(); parcel; parcel = crew.take()) {
      yield* attend(walkParcel(search, parcel, shared));
      Atomics.sub(cells, CELL.open, 1);
    }
  }
  if (Atomics.load(cells, CELL.failed) === 1) process.exitCode = 1;
}
