import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Diagnostic } from "../../grammar/diagnostics.ts";
import type { Query } from "../../grammar/ir/index.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";
import { emitCommand } from "../../targets/shell/index.ts";
import { mustFinish } from "../../targets/typescript/endings.ts";
import { CUT_SHORT } from "../../targets/typescript/runtime/command-line.ts";

export function shellCommand(
  query: Query,
  target: string,
): { code: string; warnings: Diagnostic[] } {
  return emitCommand(query, resolveDialect(target), { reportsEveryFailure: true });
}

/** Linux takes no single argument of 128 KiB. */
const LONGEST_ARGUMENT = 100_000;

function shell(words: string[], { search }: Query): boolean {
  const { error, status, signal } = spawnSync("sh", words, { stdio: "inherit" });
  if (error) throw new Error(`cannot run sh: ${error.message}`);
  // A shell reports a command that met a closed pipe as 128 plus the signal.
  if (status !== 141 && signal !== "SIGPIPE") return status === 0;
  if (mustFinish(search)) throw new Error(CUT_SHORT);
  return true;
}

/** Runs a query's shell command with this process's streams, and says whether it went well. */
export function runInShell(code: string, query: Query): boolean {
  if (Buffer.byteLength(code) < LONGEST_ARGUMENT) return shell(["-c", code], query);
  const folder = mkdtempSync(join(tmpdir(), "findc-"));
  try {
    // The script removes itself first, since an interrupt would end this process too.
    writeFileSync(join(folder, "search.sh"), `rm -r -- "\${0%/*}"\n${code}`);
    return shell([join(folder, "search.sh")], query);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
