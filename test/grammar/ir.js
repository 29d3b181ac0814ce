import { parseCondition, parseProgram } from "../../grammar/index.ts";

/** IR as plain data, without its spans. */
export function plain(node) {
  if (Array.isArray(node)) return node.map(plain);
  if (typeof node !== "object" || node === null) return node;
  const entries = Object.entries(node).filter(([key]) => key !== "span");
  return Object.fromEntries(entries.map(([key, value]) => [key, plain(value)]));
}

export const queryOf = (source) => parseProgram(source).program.queries.at(-1);
export const searchOf = (source) => plain(queryOf(source).search);
export const conditionOf = (source) => plain(parseCondition(source));
export const actionOf = (source) => searchOf(`files ${source}`).steps[0];

const SIGNS = { any: "<?>", star: "<*>", folders: "<folders>", rest: "<rest>" };

/** Each alternative of a glob test in short, as `name a<*>.c`. */
export function globsOf({ subject, globs }) {
  const show = (part) => {
    if (part.kind === "set") return `<${part.negated ? "not " : ""}${part.ranges.join(" ")}>`;
    return SIGNS[part.kind] ?? part.text ?? `<${part.kind} ${part.value.name}>`;
  };
  return globs.map((glob) => `${subject} ${glob.map(show).join("")}`);
}
