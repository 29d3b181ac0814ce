import { decodeSource, LIMITS } from "../../../grammar/index.ts";
import { translate, type Converted } from "../../convert.ts";
import { quote } from "../../reader/index.ts";
import { readInput } from "../files.ts";
import { printCode, printMessage } from "../output.ts";
import { report, reporting } from "../report.ts";

/** The command as shell text: one argument, the words that the shell made of it, or `-`. */
function readCommand(operands: readonly string[]): string {
  const [first = "", ...others] = operands;
  if (others.length > 0) return operands.map(quoteOperand).join(" ");
  return first === "-" ? decodeSource(readInput("-", LIMITS.sourceBytes)) : first;
}

const quoteOperand = (word: string): string =>
  word === "!" ? word : /^[();]$/.test(word) ? `\\${word}` : quote(word);

/** Prints what `convert` makes of the command, and all else to standard error. */
export function printConverted(
  operands: readonly string[],
  convert: (command: string) => Converted,
): Promise<number> {
  const source = { text: readCommand(operands) };
  return reporting(source, () => {
    const { code, warnings, inferred, notes } = convert(source.text);
    const readings = new Map(inferred.map(({ name, reason }) => [name, reason]));
    for (const [name, reason] of readings) printMessage(`findc: read as ${name}: ${reason}`);
    for (const note of notes) printMessage(`findc: note: ${note}`);
    report(warnings, source);
    printCode(code.endsWith("\n") ? code : `${code}\n`);
    return 0;
  });
}

export default function translateCommand(
  operands: string[],
  { from, target }: { from?: string; target?: string },
): Promise<number> {
  return printConverted(operands, (command) => translate(command, { from, target }));
}
