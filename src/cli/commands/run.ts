import { EXIT, warning, type Diagnostic } from "../../../grammar/diagnostics.ts";
import { conditionsOf, someExpression, type Query } from "../../../grammar/ir/index.ts";
import { chooseSearch } from "../../runner/choose.ts";
import { runAsCommand } from "../../runner/load.ts";
import { type QueryFlags, readQuery } from "../query-input.ts";
import { report, reporting } from "../report.ts";

interface RunFlags extends QueryFlags {
  readonly dryRun?: boolean;
  readonly via?: string;
}

function dryRunWarnings({ search }: Query): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  for (const condition of conditionsOf(search)) {
    someExpression(condition, ({ kind, span }) => {
      const message = "a dry run does not run this command, and takes it to succeed";
      if (kind === "succeeds") warnings.push(warning("dry-run-assumes", message, span));
      return false;
    });
  }
  return warnings;
}

export default function runCommand(operands: string[], flags: RunFlags): Promise<number> {
  const { source, options } = readQuery(operands, flags);
  return reporting(source, async () => {
    const { query, warnings } = chooseSearch(source.text, options);
    report(flags.dryRun ? [...warnings, ...dryRunWarnings(query)] : warnings, source);
    if (flags.via !== undefined) {
      const { runInShell, shellCommand } = await import("../../runner/shell.ts");
      const command = shellCommand(query, flags.via);
      report(command.warnings, source);
      // No shell command can be made harmless, so a dry run only checks that there is one.
      if (!flags.dryRun) return runInShell(command.code) ? 0 : EXIT.trouble;
    }
    return runAsCommand(query, flags.dryRun);
  });
}
