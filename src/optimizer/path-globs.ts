import type { Expression, Glob, NodeOf } from "../../grammar/ir/index.ts";

export function isPathGlob(expression: Expression): expression is NodeOf<"glob"> {
  return expression.kind === "glob" && expression.subject === "path";
}

/** How deep a match can lie. A parameter may hold any number of slashes. */
export function deepestMatch(glob: Glob): number {
  let depth = 1;
  for (const part of glob) {
    if (part.kind === "text") depth += part.text.split("/").length - 1;
    else if (part.kind !== "any" && part.kind !== "star" && part.kind !== "set") return Infinity;
  }
  return depth;
}

/** The directories that the pattern spells out before its first wildcard. */
export function fixedPrefix(glob: Glob): string[] {
  const [first] = glob;
  return first?.kind === "text" ? first.text.split("/").slice(0, -1) : [];
}
