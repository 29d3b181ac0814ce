import { explain } from "../../explain.ts";
import { prepare } from "../../prepare.ts";
import { type LayoutFlags, shellLayout } from "../layout.ts";
import { printCode } from "../output.ts";
import { type QueryFlags, readQuery } from "../query-input.ts";
import { report, reporting } from "../report.ts";

export default function explainCommand(
  operands: string[],
  flags: QueryFlags & LayoutFlags & { readonly target?: string },
): Promise<number> {
  const layout = shellLayout(flags);
  const { source, options } = readQuery(operands, flags);
  return reporting(source, () => {
    const prepared = prepare(source.text, options);
    const text = explain(
      prepared,
      flags.target === undefined ? ["gnu", "macos", "portable"] : [flags.target],
      { ...layout, optimize: options.optimize },
    );
    report(prepared.warnings, source);
    printCode(text);
    return 0;
  });
}
