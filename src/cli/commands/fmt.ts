import { resolveConfig } from "prettier";
import { EXIT, FindcError } from "../../../grammar/diagnostics.ts";
import {
  decodeSource,
  detectEncoding,
  encodeSource,
  formatSource,
  LIMITS,
  parse,
  type FormatOptions,
} from "../../../grammar/index.ts";
import { readInput, writeAtomically } from "../files.ts";
import { printCode, printMessage } from "../output.ts";
import { causeOf, reportFailure, usageError } from "../report.ts";

interface FormatFlags {
  readonly check?: boolean;
}

async function styleFor(file: string): Promise<FormatOptions> {
  try {
    return (await resolveConfig(file, { editorconfig: true })) ?? {};
  } catch (failure) {
    const [cause] = causeOf(failure).split("\n");
    throw usageError(`cannot read the Prettier configuration: ${cause}`);
  }
}

async function formatFile(file: string, { check }: FormatFlags): Promise<number> {
  const isPiped = file === "-";
  const source = { text: "", file: isPiped ? "<stdin>" : file };
  try {
    const bytes = readInput(file, LIMITS.sourceBytes * 3);
    source.text = decodeSource(bytes);
    const { program, diagnostics, suggestion } = parse(source.text);
    if (!program && diagnostics[0]?.code !== "empty-source")
      throw new FindcError(diagnostics, EXIT.badInput, suggestion);

    const [lineEnd = "\n"] = /\r\n?|\n/.exec(source.text) ?? [];
    const text = formatSource(source.text, await styleFor(isPiped ? "stdin.findc" : file));
    const formatted = encodeSource(text.replaceAll("\n", lineEnd), detectEncoding(bytes));
    const isChanged = !bytes.equals(formatted);
    if (check && isChanged) {
      printMessage(`findc: ${source.file} is not formatted; run findc fmt without --check`);
      return EXIT.trouble;
    }
    if (isPiped && !check) printCode(formatted);
    else if (isChanged) writeAtomically(file, formatted);
    return 0;
  } catch (failure) {
    return reportFailure(failure, source);
  }
}

export default async function fmtCommand(files: string[], flags: FormatFlags): Promise<number> {
  let status = 0;
  for (const file of files) status = Math.max(status, await formatFile(file, flags));
  return status;
}
