import { existsSync, readFileSync, statSync } from "node:fs";
import { EXIT } from "../../../grammar/diagnostics.ts";
import { withoutHeader } from "../../../targets/origin.ts";
import { decode, encode } from "../../../targets/typescript/runtime/bytes.ts";
import type * as Modules from "../../compile.ts";
import { compileShell, languageOf } from "../../compile-shell.ts";
import { writeAtomically } from "../files.ts";
import { shellLayout, widthOf } from "../layout.ts";
import type { Loader } from "../main.ts";
import { printCode, printMessage } from "../output.ts";
import { readQuery } from "../query-input.ts";
import { type CompileFlags, originOf } from "../remake.ts";
import { report, reporting, usageError } from "../report.ts";

function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((file) =>
    statSync(file, { throwIfNoEntry: false, bigint: true }),
  );
  return Boolean(a?.isFile() && a.ino === b?.ino && a.dev === b.dev);
}

function checkFresh(file: string, code: string): number {
  const exists = existsSync(file);
  if (exists && withoutHeader(decode(readFileSync(file))) === withoutHeader(code)) return 0;
  printMessage(
    `findc: ${file} is ${exists ? "stale" : "missing"}; run the same command without --check`,
  );
  return EXIT.trouble;
}

/** The options that depend on the kind of target. */
function styleOf(flags: CompileFlags, toFile: boolean): Modules.CompileOptions {
  const { target, runtime, plain } = flags;
  if (!languageOf(target)) {
    if (runtime !== undefined) throw usageError("--runtime is for modules", "add -t ts or -t js");
    return shellLayout(flags, toFile);
  }
  if (plain) throw usageError("--plain is for shell commands", "leave it out for a module");
  if (runtime !== undefined && runtime !== "inline" && runtime !== "import")
    throw usageError(`--runtime takes inline or import, not ${runtime}`);
  return { runtime, width: widthOf(flags) };
}

export default function compileCommand(
  operands: string[],
  flags: CompileFlags,
  load: Loader,
): Promise<number> {
  const { target, output, check, file } = flags;
  if (check && output === undefined)
    throw usageError("--check has no file to check", "add -o FILE");
  if (output !== undefined && file !== undefined && isSameFile(output, file)) {
    throw usageError(`-o would overwrite the source, ${file}`);
  }
  const toFile = output !== undefined && output !== "-";
  const style = styleOf(flags, toFile);
  const { source, options } = readQuery(operands, flags);
  return reporting(source, async () => {
    const compile = languageOf(target)
      ? (await load<typeof Modules>("modules")).compileFormatted
      : compileShell;
    const { code, warnings } = await compile(source.text, {
      ...options,
      ...style,
      target,
      header: toFile,
      origin: originOf(source.text, flags),
    });
    report(warnings, source);
    if (!toFile) printCode(code);
    else if (check) return checkFresh(output, code);
    else await writeAtomically(output, encode(code));
    return 0;
  });
}
