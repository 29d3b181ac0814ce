import { writeSync } from "node:fs";
import { encode } from "./bytes.ts";
import { codeOf, perform, rest, trouble, type Host, type Query, type Search } from "./search.ts";
import { isTerminal, printable } from "./terminal.ts";

/** Waits for a descriptor that another process has made non-blocking. */
export function doze(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      doze();
    }
  }
}

export interface Output {
  print(text: string, end?: string): void;
  flush(): void;
}

export function buffered(descriptor: number, name: string): Output {
  let pending = "";
  const flush = () => {
    const bytes = encode(pending);
    pending = "";
    try {
      writeAll(descriptor, bytes);
    } catch (error) {
      throw trouble(name, error);
    }
  };
  const print = (text: string, end = "\n") => {
    pending += text + end;
    if (pending.length > 16384) flush();
  };
  return { print, flush };
}

export function standardError(search: Search): Output {
  const output = buffered(2, "standard error");
  search.flushers.push(output.flush);
  search.closers.push(output.flush);
  return output;
}

export function complain(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  try {
    writeAll(2, encode(`findc: ${printable(message)}\n`));
  } catch {
    // With standard error closed, the exit status is all that is left to tell.
  }
}

/** For what the user should know, though the search went well. */
export function warn({ form }: Search, message: string): void {
  if (form === "command") complain(message);
  else process.emitWarning(message);
}

export function isClosedPipe(error: unknown): boolean {
  return error instanceof Error && codeOf(error.cause) === "EPIPE";
}

export const CUT_SHORT = "the output was closed, so the search stopped with steps left undone";

/** Acts as the shell command would, down to the exit status. */
export async function command(query: Query, values: object, script?: string): Promise<void> {
  const { print, flush } = buffered(1, "standard output");
  const report = (error: unknown) => {
    process.exitCode = error instanceof TypeError ? 2 : 1;
    complain(error);
  };
  let isFinished = false;
  const run: Query["run"] = function* (search, given) {
    search.flushers.push(flush);
    search.closers.push(flush);
    yield* query.run(search, given);
    isFinished = true;
  };
  try {
    let flushed = Date.now();
    const host: Host = { form: "command", script, escapes: isTerminal(1), print, report };
    for (const pause of perform({ ...query, run }, values, host)) {
      if (!pause && Math.abs(Date.now() - flushed) < 50) continue;
      flush();
      await (pause ?? rest());
      flushed = Date.now();
    }
  } catch (error) {
    if (!isClosedPipe(error)) report(error);
    else if (query.mustFinish && !isFinished) report(new Error(CUT_SHORT));
  }
}
