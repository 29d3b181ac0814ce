import { importCommand } from "../../convert.ts";
import { printConverted } from "./translate.ts";

export default function importFromCommand(
  operands: string[],
  { from }: { from?: string },
): Promise<number> {
  return printConverted(operands, (command) => importCommand(command, { from }));
}
