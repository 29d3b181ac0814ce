import { existsSync, readFileSync, realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decode } from "./bytes.ts";
import { command, complain } from "./command-line.ts";
import type { Query } from "./search.ts";

/**
 * Whether this is the text of a module, and not of a bundle that took one in. A bundler moves the
 * exports to the end or drops them, and puts the application's code after the module's.
 */
export function isUnbundled(code: string): boolean {
  const start = code.lastIndexOf("isMain(import.meta.url)");
  const hasExports = /^export (default |const |\{ \w+ as \S+ \}(?! from))/m;
  const isLastStatement = /^[^;]*;?\s*(\/\/.*\n\s*)*$/;
  return (
    start > 0 &&
    hasExports.test(code.slice(0, start)) &&
    isLastStatement.test(`${code.slice(start)}\n`)
  );
}

/** Whether node was started on this very module, perhaps through a link or on standard input. */
export function isMain(url: string): boolean {
  const start = process.argv[1] ?? "-";
  let file: string;
  try {
    file = fileURLToPath(url);
    // Under `node -e`, the first argument is only a word for that code.
    const given = "_eval" in process ? process._eval : undefined;
    if (typeof given === "string") return /\[eval\d*\]$/.test(file) && isUnbundled(given);
    if (file !== start && realpathSync(file) !== realpathSync(start)) return false;
  } catch {
    return false;
  }
  // A runtime that forbids reading must say so: silence would pass for a search that found nothing.
  return existsSync(file) && isUnbundled(readFileSync(file, "utf8"));
}

/** Node loses the bytes of arguments and variables that are not UTF-8, but Linux still has them. */
export function originals(text: string, kind: "cmdline" | "environ"): string[] | undefined {
  if (!text.includes("\ufffd") || process.platform !== "linux") return undefined;
  return decode(readFileSync(`/proc/self/${kind}`))
    .split("\0")
    .slice(0, -1);
}

export function exactArguments(): string[] {
  const words = process.argv.slice(2);
  return originals(words.join(), "cmdline")?.slice(-words.length) ?? words;
}

/** The values of the parameters that have no default. */
export function fromEnvironment({ parameters = {} }: Query): object {
  const values = Object.entries(process.env).flatMap(([name, value = ""]) => {
    if (!Object.hasOwn(parameters, name) || parameters[name] !== undefined) return [];
    const exact = originals(value, "environ")?.find((each) => each.startsWith(`${name}=`));
    return [[name, exact?.slice(name.length + 1) ?? value]];
  });
  return Object.fromEntries(values);
}

export async function main(query: Query, values: object = {}): Promise<void> {
  if (process.argv.length > 2) return misused(`unexpected argument ${process.argv[2]}`);
  await command(query, values);
}

/** Runs the query that the first argument names, with the other arguments as its parameters. */
export async function dispatch(queries: Record<string, Query>, unnamed?: Query): Promise<void> {
  const [name, ...values] = exactArguments();
  if (name === undefined && unnamed) return main(unnamed, fromEnvironment(unnamed));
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
