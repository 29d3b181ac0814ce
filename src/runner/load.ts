// Runs the code that the js target prints, without the time that loading a module takes.
import { createRequire } from "node:module";
import type { Query } from "../../grammar/ir/index.ts";
import { emitBody } from "../../targets/typescript/index.ts";
import type { Manner } from "../../targets/typescript/scope.ts";
import type { SearchFunction } from "../../targets/typescript/runtime/module.ts";

const loadBuiltin = createRequire(process.execPath);

/** The function that the query's module would export. Every parameter must be bound. */
export function functionOf(query: Query): SearchFunction<Record<string, never>> {
  return new Function("require", emitBody(query, "function"))(loadBuiltin);
}

/** Does what the query's module would do when run directly, and returns the exit status. */
export async function runAsCommand(query: Query, manner?: Manner): Promise<number> {
  const body = emitBody(query, "command", manner);
  const forThreads = `((script) => {${body}\n})()`;
  await new Function("require", "script", body)(loadBuiltin, forThreads);
  return Number(process.exitCode ?? 0);
}
