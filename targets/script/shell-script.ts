import type { CommandTemplate, Template } from "../../grammar/ir/index.ts";

/** What the script has opened and not yet closed, innermost last. */
type Opener = "'" | '"' | "`" | "(" | "((" | "#";

function scan(text: string, open: Opener[]): void {
  for (let index = 0; index < text.length; index++) {
    const [character, inside] = [text.charAt(index), open.at(-1)];
    const at = (prefix: string) =>
      text.startsWith(prefix, index) && ((index += prefix.length - 1), true);
    if (inside === "'" || inside === "#") {
      if (character === (inside === "'" ? "'" : "\n")) open.pop();
    } else if (character === "\\") index++;
    else if (at("$((")) open.push("((", "((");
    else if (at("$(")) open.push("(");
    else if (character === inside && character !== "(") open.pop();
    else if (character === "`") open.push("`");
    else if (inside === '"') continue;
    else if (character === "'" || character === '"') open.push(character);
    else if (character === "(") open.push(inside === "((" ? "((" : "(");
    else if (character === ")" && inside !== "`") open.pop();
    else if (character === "#" && /[\s;]/.test(text.charAt(index - 1))) open.push("#");
  }
}

/** The words of `sh -c`, with each value passed as an argument. `{paths}` is the last word. */
export function shellWords(script: CommandTemplate): CommandTemplate[] {
  const paths = script.find((part) => typeof part !== "string" && part.kind === "paths");
  const values: Template[] = [];
  const open: Opener[] = [];
  const pieces = script.map((part) => {
    if (typeof part === "string") {
      scan(part, open);
      return part;
    }
    const variable = part.kind === "paths" ? "@" : `${paths ? "findc_" : ""}${values.push([part])}`;
    const inside = open.at(-1);
    if (inside === '"' || inside === "((") return `\${${variable}}`;
    return inside === "'" ? `'"\${${variable}}"'` : `"\${${variable}}"`;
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
