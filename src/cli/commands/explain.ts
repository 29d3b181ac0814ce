import { explain } from "../../explain.ts";
import { prepare } from "../../prepare.ts";
import { printCode } from "../output.ts";
import { type QueryFlags, readQuery } from "../query-input.ts";
import { report, reporting } from "../report.ts";

export default function explainCommand(
  operands: string[],
  flags: QueryFlags & { readonly target?: string },
): Promise<number> {
  const { source, options } = readQuery(operands, flags);
  return reporting(source, () => {
    const prepared = prepare(source.text, options);
    const text = explain(
      prepared,
      flags.target === undefined ? ["gnu", "macos", "portable"] : [flags.target],
    );
    report(prepared.warnings, source);
    printCode(text);
    return 0;
  });
}
