import { realpathSync, writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { encode } from "./bytes.ts";
import { codeOf, perform, rest, trouble, type Query, type Search } from "./search.ts";

/** Whether node was started on this module, perhaps through a link or on standard input. */
export function isMain(url: string): boolean {
  try {
    const file = fileURLToPath(url);
    return /\[eval\d*\]$/.test(file) || realpathSync(file) === realpathSync(process.argv[1] ?? "-");
  } catch {
    return false;
  }
}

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

export function complain(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  try {
    writeAll(2, encode(`findc: ${message}\n`));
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

/** Acts as the shell command would, down to the exit status. */
export async function command(query: Query, values: object, script?: string): Promise<void> {
  const { print, flush } = buffered(1, "standard output");
  const report = (error: unknown) => {
    process.exitCode = error instanceof TypeError ? 2 : 1;
    complain(error);
  };
  const run: Query["run"] = (search, given) => {
    search.flushers.push(flush);
    search.closers.push(flush);
    return query.run(search, given);
  };
  try {
    let flushed = Date.now();
    const task = perform({ ...query, run }, values, { form: "command", script, print, report });
    for (const pause of task) {
      if (!pause && Math.abs(Date.now() - flushed) < 50) continue;
      flush();
      await (pause ?? rest());
      flushed = Date.now();
    }
  } catch (error) {
    if (!isClosedPipe(error)) report(error);
  }
}

/** Runs the one search. What has no default comes from the environment. */
export async function main(query: Query): Promise<void> {
  if (process.argv.length > 2) return misused(`unexpected argument ${process.argv[2]}`);
  const values = Object.entries(query.parameters ?? {})
    .filter(([name, fallback]) => fallback === undefined && Object.hasOwn(process.env, name))
    .map(([name]) => [name, process.env[name]]);
  await command(query, Object.fromEntries(values));
}

/** Runs the query that the first argument names, with the other arguments as its parameters. */
export async function dispatch(queries: Record<string, Query>, unnamed?: Query): Promise<void> {
  const [name, ...values] = process.argv.slice(2);
  if (name === undefined && unnamed) return main(unnamed);
  const query = Object.entries(queries).find(([known]) => known === name)?.[1];
  if (!query) return misused(`name one of the queries: ${Object.keys(queries).join(", ")}`);
  const names = Object.keys(query.parameters ?? {});
  if (values.length > names.length) {
    return misused(`too many arguments for ${name}(${names.map((each) => `$${each}`).join(", ")})`);
  }
  const named = values.map((value, index) => [names[index], value]);
  await command(query, Object.fromEntries(named));
}

export function misused(message: string): void {
  complain(message);
  process.exitCode = 2;
}
