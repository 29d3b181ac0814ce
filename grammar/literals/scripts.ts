import { joinLiterals, type CommandTemplate } from "../ir/index.ts";

type Part = CommandTemplate[number];

/** What is open at some point of a script: quotes, `$(` or `(`, backticks, or a comment. */
type Opener = "'" | '"' | "(" | "`" | "#";

function advance(open: Opener[], text: string): void {
  for (let index = 0; index < text.length; index++) {
    const [character, inside] = [text.charAt(index), open.at(-1)];
    if (inside === "'" || inside === "#") {
      if (character === (inside === "#" ? "\n" : "'")) open.pop();
    } else if (character === "\\") index++;
    else if (character === '"' || character === "`") {
      if (inside === character) open.pop();
      else open.push(character);
    } else if (character === "(" && (inside !== '"' || text[index - 1] === "$")) open.push("(");
    else if (inside === '"') continue;
    else if (character === ")" && inside === "(") open.pop();
    else if (character === "'") open.push(character);
    else if (character === "#" && /[\s;]/.test(text.charAt(index - 1))) open.push(character);
  }
}

/**
 * Fills values into a shell script, whose literals are script text. Each value is assigned to a
 * variable at the very start, where quoting it is sure, and the script only ever expands that.
 */
export function bindScript(
  script: CommandTemplate,
  valueOf: (part: Part) => string | undefined,
): CommandTemplate {
  const taken = script.filter((part) => typeof part === "string").join(" ");
  const variables = new Map<string, string>();
  const open: Opener[] = [];
  let serial = 0;
  const body = script.map((part) => {
    if (typeof part === "string") advance(open, part);
    const value = valueOf(part);
    if (value === undefined) return part;
    while (!variables.has(value)) {
      const name = `value${++serial}`;
      if (!taken.includes(name)) variables.set(value, name);
    }
    const expansion = `\${${variables.get(value)}}`;
    if (open.at(-1) === '"') return expansion;
    return open.at(-1) === "'" ? `'"${expansion}"'` : `"${expansion}"`;
  });
  const assignments = [...variables].map(
    ([value, name]) => `${name}='${value.replaceAll("'", `'\\''`)}'; `,
  );
  return joinLiterals([...assignments, ...body]);
}
