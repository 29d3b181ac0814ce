import { decodeSource } from "../../grammar/encoding.ts";
import type { PrepareOptions } from "../prepare.ts";
import { readInput } from "./files.ts";
import { type Source, usageError } from "./report.ts";
import { fileForQuery, isSourceFile, severalArguments } from "./slips.ts";

/** The flags that stand wherever a query does. */
export interface QueryFlags {
  readonly file?: string;
  readonly query?: string;
  readonly set?: readonly string[];
  readonly optimize?: boolean;
}

/** Enough to tell that a source is over its limit, in any encoding. */
const MOST_BYTES = 20 * 2 ** 20;

function parseAssignments(assignments: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const at = assignment.indexOf("=");
      if (at < 1)
        throw usageError(`--set ${assignment} has no name=value`, "write it as --set days=7");
      return [assignment.slice(0, at).replace(/^\$/, ""), assignment.slice(at + 1)];
    }),
  );
}

function readSource(operands: readonly string[], file: string | undefined): Source {
  const [text, ...others] = operands;
  if (file !== undefined) {
    if (text !== undefined)
      throw usageError("there is both a query and -f", "give one or the other");
    return {
      text: decodeSource(readInput(file, MOST_BYTES)),
      file: file === "-" ? "<stdin>" : file,
    };
  }
  if (text === undefined)
    throw usageError("there is no query", `give one, as in 'files where "*.c"', or -f FILE`);
  if (isSourceFile(text)) throw fileForQuery(text);
  if (others.length > 0) throw severalArguments(operands);
  return { text, operands };
}

/** The query that a call names, and what `prepare` and `compile` need with it. */
export function readQuery(
  operands: readonly string[],
  flags: QueryFlags,
): { source: Source; options: PrepareOptions } {
  const set = parseAssignments(flags.set ?? []);
  return {
    source: readSource(operands, flags.file),
    options: { query: flags.query, set, optimize: flags.optimize },
  };
}
