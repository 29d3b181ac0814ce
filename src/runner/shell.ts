import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Diagnostic } from "../../grammar/diagnostics.ts";
import type { Query } from "../../grammar/ir/index.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";
import { emitCommand } from "../../targets/shell/index.ts";

export function shellCommand(
  query: Query,
  target: string,
): { code: string; warnings: Diagnostic[] } {
  return emitCommand(query, resolveDialect(target), true);
}

/** Linux takes no single argument of 128 KiB. */
const LONGEST_ARGUMENT = 100_000;

function shell(words: string[]): boolean {
  const { error, status, signal } = spawnSync("sh", words, { stdio: "inherit" });
  if (error) throw new Error(`cannot run sh: ${error.message}`);
  // A shell reports a command that met a closed pipe as 128 plus the signal.
  return status === 0 || status === 141 || signal === "SIGPIPE";
}

/** Runs a shell command with this process's streams, and says whether it went well. */
export function runInShell(code: string): boolean {
  if (Buffer.byteLength(code) < LONGEST_ARGUMENT) return shell(["-c", code]);
  const folder = mkdtempSync(join(tmpdir(), "findc-"));
  try {
    writeFileSync(join(folder, "search.sh"), code);
    return shell([join(folder, "search.sh")]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
