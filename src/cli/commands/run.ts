import { EXIT } from "../../../grammar/diagnostics.ts";
import type { Manner, Mode } from "../../../targets/typescript/scope.ts";
import { isTerminal } from "../../../targets/typescript/runtime/terminal.ts";
import { chooseSearch } from "../../runner/choose.ts";
import { runAsCommand } from "../../runner/load.ts";
import { checkJson, checkMode } from "../../runner/modes.ts";
import type * as Shell from "../../runner/shell.ts";
import type { Loader } from "../main.ts";
import { type QueryFlags, readQuery } from "../query-input.ts";
import { report, reporting, usageError } from "../report.ts";

interface RunFlags extends QueryFlags {
  readonly dryRun?: boolean;
  readonly confirm?: boolean;
  readonly json?: boolean;
  readonly color?: string;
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

function styleOf({ json, color = "auto", via }: RunFlags): Manner["style"] {
  if (!["auto", "always", "never"].includes(color))
    throw usageError(`--color takes auto, always or never, not ${color}`);
  if (via !== undefined && (json || color === "always"))
    throw usageError(
      `a shell command cannot print ${json ? "JSON" : "colours"}`,
      "leave out --via",
    );
  if (json) return "json";
  const { NO_COLOR, TERM } = process.env;
  const isWanted =
    color === "auto" ? !NO_COLOR && TERM !== "dumb" && isTerminal(1) : color === "always";
  return isWanted ? "color" : "plain";
}

export default function runCommand(
  operands: string[],
  flags: RunFlags,
  load: Loader,
): Promise<number> {
  const [mode, style] = [modeOf(flags), styleOf(flags)];
  const { source, options } = readQuery(operands, flags);
  return reporting(source, async () => {
    const { query, warnings } = chooseSearch(source.text, options);
    if (style === "json") checkJson(query.search);
    report([...warnings, ...checkMode(query.search, mode)], source);
    if (flags.via !== undefined) {
      const { runInShell, shellCommand } = await load<typeof Shell>("shell");
      const command = shellCommand(query, flags.via);
      report(command.warnings, source);
      // No shell command can be made harmless, so a dry run only checks that there is one.
      if (mode === "real") return runInShell(command.code, query) ? 0 : EXIT.trouble;
    }
    return runAsCommand(query, { mode, style });
  });
}
