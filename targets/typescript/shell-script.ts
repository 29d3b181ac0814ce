import type { CommandTemplate, Template } from "../../grammar/ir/index.ts";
import { Quoting, reference } from "../../grammar/literals/quoting.ts";

/** The words of `sh -c`, with each value passed as an argument. `{paths}` is the last word. */
export function shellWords(script: CommandTemplate): CommandTemplate[] {
  const paths = script.find((part) => typeof part !== "string" && part.kind === "paths");
  const values: Template[] = [];
  const numbers = new Map<string, number>();
  const quoting = new Quoting();
  const pieces = script.map((part, index) => {
    if (typeof part === "string") {
      quoting.read(part);
      return part;
    }
    if (part.kind === "paths") return reference("@", undefined, quoting, part.span);
    const key = JSON.stringify({ ...part, span: undefined });
    const number = numbers.get(key) ?? values.push([part]);
    numbers.set(key, number);
    return reference(`${paths ? "findc_" : ""}${number}`, script[index + 1], quoting, part.span);
  });
  const naming = paths ? values.map((_value, index) => `findc_${index + 1}=$1; shift; `) : [];
  return [
    ["sh"],
    ["-c"],
    [[...naming, ...pieces].join("")],
    ["sh"],
    ...values,
    ...(paths ? [[paths]] : []),
  ];
}
