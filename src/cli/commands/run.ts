import { EXIT } from "../../../grammar/diagnostics.ts";
import type { Mode } from "../../../targets/typescript/scope.ts";
import { chooseSearch } from "../../runner/choose.ts";
import { runAsCommand } from "../../runner/load.ts";
import { checkMode } from "../../runner/modes.ts";
import { type QueryFlags, readQuery } from "../query-input.ts";
import { report, reporting, usageError } from "../report.ts";

interface RunFlags extends QueryFlags {
  readonly dryRun?: boolean;
  readonly confirm?: boolean;
  readonly via?: string;
}

function modeOf({ dryRun, confirm, via, file }: RunFlags): Mode {
  if (dryRun) return "dry-run";
  if (!confirm) return "real";
  if (via !== undefined)
    throw usageError("--confirm cannot hold a shell command to a list", "leave out --via");
  if (file === "-")
    throw usageError("--confirm reads its answer from standard input", "put the query in a file");
  return "confirm";
}

export default function runCommand(operands: string[], flags: RunFlags): Promise<number> {
  const mode = modeOf(flags);
  const { source, options } = readQuery(operands, flags);
  return reporting(source, async () => {
    const { query, warnings } = chooseSearch(source.text, options);
    report([...warnings, ...checkMode(query.search, mode)], source);
    if (flags.via !== undefined) {
      const { runInShell, shellCommand } = await import("../../runner/shell.ts");
      const command = shellCommand(query, flags.via);
      report(command.warnings, source);
      // No shell command can be made harmless, so a dry run only checks that there is one.
      if (mode === "real") return runInShell(command.code, query) ? 0 : EXIT.trouble;
    }
    return runAsCommand(query, mode);
  });
}
