import { existsSync, readFileSync, statSync } from "node:fs";
import { EXIT } from "../../../grammar/diagnostics.ts";
import { encode } from "../../../targets/typescript/runtime/bytes.ts";
import { compileShell, languageOf } from "../../compile-shell.ts";
import { writeAtomically } from "../files.ts";
import { printCode, printMessage } from "../output.ts";
import { type QueryFlags, readQuery } from "../query-input.ts";
import { report, reporting, usageError } from "../report.ts";

interface CompileFlags extends QueryFlags {
  readonly target?: string;
  readonly output?: string;
  readonly check?: boolean;
}

function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((file) =>
    statSync(file, { throwIfNoEntry: false, bigint: true }),
  );
  return Boolean(a?.isFile() && a.ino === b?.ino && a.dev === b.dev);
}

function checkFresh(file: string, code: string): number {
  const exists = existsSync(file);
  if (exists && readFileSync(file).equals(encode(code))) return 0;
  printMessage(
    `findc: ${file} is ${exists ? "stale" : "missing"}; run the same command without --check`,
  );
  return EXIT.trouble;
}

export default function compileCommand(operands: string[], flags: CompileFlags): Promise<number> {
  const { target, output, check, file } = flags;
  if (check && output === undefined)
    throw usageError("--check has no file to check", "add -o FILE");
  if (output !== undefined && file !== undefined && isSameFile(output, file)) {
    throw usageError(`-o would overwrite the source, ${file}`);
  }
  const { source, options } = readQuery(operands, flags);
  const toFile = output !== undefined && output !== "-";
  return reporting(source, async () => {
    const compile = languageOf(target)
      ? (await import("../../compile.ts")).compileFormatted
      : compileShell;
    const { code, warnings } = await compile(source.text, {
      ...options,
      target,
      header: toFile,
    });
    report(warnings, source);
    if (!toFile) printCode(code);
    else if (check) return checkFresh(output, code);
    else writeAtomically(output, encode(code));
    return 0;
  });
}
