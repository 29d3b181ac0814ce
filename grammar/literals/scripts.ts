import { joinLiterals, type CommandTemplate, type Field, type FieldName } from "../ir/index.ts";
import { fail } from "../messages.ts";
import { Quoting, reference } from "./quoting.ts";

type Part = CommandTemplate[number];

// prettier-ignore
const NUMERIC: readonly FieldName[] = [
  "depth", "size", "blocks", "mode", "uid", "gid", "inode", "hardlinks",
];

const isNumeric = ({ name, format }: Field): boolean =>
  NUMERIC.includes(name) || /^(?:%[sYmdHMSjN])+$/.test(format ?? "");

/** Some shells run a command that is hidden in a value inside `$((…))`, so only numbers go there. */
export function withNumbersInArithmetic(script: CommandTemplate): CommandTemplate {
  const quoting = new Quoting();
  return script.map((part) => {
    if (typeof part === "string") quoting.read(part);
    else if (quoting.inside !== "((") return part;
    else if (part.kind === "parameter") return { ...part, type: "number" };
    else if (part.kind !== "field" || !isNumeric(part)) {
      const message = "Inside `$((…))` a shell could run this text as a command";
      fail("value-in-script", message, part.span, "Use only fields that are numbers there.");
    }
    return part;
  });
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
  const quoting = new Quoting();
  let serial = 0;
  const body = script.map((part, index) => {
    if (typeof part === "string") quoting.read(part);
    const given = valueOf(part);
    if (given === undefined || typeof part === "string") return part;
    // Arithmetic would take a leading zero for octal.
    const value = quoting.inside === "((" ? given.replace(/^0+(?=\d)/, "") : given;
    while (!variables.has(value)) {
      const name = `value${++serial}`;
      if (!taken.includes(name)) variables.set(value, name);
    }
    return reference(variables.get(value) ?? "", script[index + 1], quoting, part.span);
  });
  const assignments = [...variables].map(
    ([value, name]) => `${name}='${value.replaceAll("'", `'\\''`)}'; `,
  );
  return joinLiterals([...assignments, ...body]);
}
