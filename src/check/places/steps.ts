// The `if:` of a workflow's job or step.
import { type Data, textOf, valueAt } from "../data.ts";
import { asksForSystem } from "./conditions.ts";

const NAME = String.raw`(runner\.os|matrix\.[\w.-]+)`;
const BARE = new RegExp(`^${NAME}$`);
const COMPARISON = new RegExp(String.raw`^${NAME}\s*([=!])=\s*'?([^']*)'?$`);
const CALL = new RegExp(String.raw`^(startsWith|endsWith|contains)\(\s*${NAME}\s*,\s*'(.*)'\s*\)$`);

/** The answer of one comparison on `runner.os` or the matrix, or none if it is of another form. */
function compared(term: string, context: Data): boolean[] {
  const read = (name: string) => textOf(valueAt(context, ...name.split("."))).toLowerCase();
  if (BARE.test(term)) return [!["", "false"].includes(read(term))];
  const [, name, sign, wanted = ""] = COMPARISON.exec(term) ?? [];
  if (name) return [(read(name) === wanted.toLowerCase()) === (sign === "=")];
  const [, call, subject = "", part = ""] = CALL.exec(term) ?? [];
  const method = call === "startsWith" || call === "endsWith" ? call : "includes";
  return call ? [read(subject)[method](part.toLowerCase())] : [];
}

/** Where the operator first stands outside quotes and parentheses. */
function indexOutside(text: string, operator: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/'[^']*'|[()]|&&|\|\|/g)) {
    if (token === operator && depth === 0) return index;
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
  }
  return undefined;
}

/** The answers that the expression can give. None, if it asks for the system in an unknown way. */
function answersOf(expression: string, context: Data): boolean[] {
  const text = expression.trim();
  for (const operator of ["||", "&&"]) {
    const at = indexOutside(text, operator);
    if (at === undefined) continue;
    const rights = answersOf(text.slice(at + 2), context);
    const answers = answersOf(text.slice(0, at), context).flatMap((left) =>
      rights.map((right) => (operator === "||" ? left || right : left && right)),
    );
    return [...new Set(answers)];
  }
  if (text.startsWith("!")) return answersOf(text.slice(1), context).map((answer) => !answer);
  if (text.startsWith("(")) return answersOf(text.slice(1, -1), context);
  return text.includes("matrix.") || asksForSystem(text) ? compared(text, context) : [true, false];
}

/** Whether the condition is known to let a step run with these values of `runner` and `matrix`. */
export const letsThrough = (condition: string, context: Data): boolean =>
  answersOf(condition.replace(/\$\{\{|\}\}/g, ""), context).includes(true);
