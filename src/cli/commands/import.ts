import { error, EXIT, FindcError } from "../../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../../grammar/ir/index.ts";
import { parse } from "../../../grammar/parse.ts";
import { quoted } from "../../../targets/typescript/runtime/quoting.ts";
import { importCommand } from "../../convert.ts";
import { queryFor } from "../../suggest.ts";
import { reportFailure } from "../report.ts";
import { printConverted } from "./translate.ts";

export default function importFromCommand(
  operands: string[],
  { from }: { from?: string },
): Promise<number> {
  return printConverted(operands, (command) => importCommand(command, { from }));
}

/** Reports a find command that was given in place of a query, with the query that it means. */
export function refuseCommand(operands: readonly string[]): number {
  const [first = "", ...rest] = operands;
  const isWhole = /^(?:sudo +)?g?find /.test(first);
  const words =
    first === "find" ? rest : first.startsWith(".") || first.startsWith("/") ? operands : undefined;
  const query = queryFor(isWhole ? first : words ? ["find", ...words].map(quoted).join(" ") : "");
  const suggestion = query ?? parse(operands.join(" ")).suggestion;
  const hint = "findc import COMMAND turns one into a query";
  const problem = error("find-syntax", "this is a find command, not a query", NO_SPAN, hint);
  return reportFailure(new FindcError([problem], EXIT.badInput, suggestion), {
    text: "",
    operands,
  });
}
