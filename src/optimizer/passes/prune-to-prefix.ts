import { not, or, type Expression, type Glob, type NodeOf } from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";
import { fixedPrefix, isPathGlob } from "../path-globs.ts";
import { depthRange } from "../../../grammar/ir/ranges.ts";
import { canSkipMore, splitWhere } from "../rewrite.ts";

/** A walk no deeper than this is too short to be worth a longer command. */
const SHALLOW = 3;
/** Every entry is held against each kept pattern, so they must stay few. */
const MOST_PATTERNS = 12;

/** The path tests of which one must hold for the expression to hold, if there are such. */
function requiredPaths(expression: Expression): NodeOf<"glob">[] | undefined {
  if (expression.kind === "and") return firstRequiredPaths(expression.operands);
  if (expression.kind === "or") {
    const options = expression.operands.map(requiredPaths);
    return options.every((option) => option !== undefined) ? options.flat() : undefined;
  }
  const isAnchored = (glob: Glob): boolean => fixedPrefix(glob).length > 0;
  return isPathGlob(expression) && expression.globs.every(isAnchored) ? [expression] : undefined;
}

function firstRequiredPaths(operands: readonly Expression[]): NodeOf<"glob">[] | undefined {
  return operands.map(requiredPaths).find((paths) => paths !== undefined);
}

/** Patterns for the way down to each prefix and for all below it, or none if they are too many. */
function routesTo(prefixes: readonly string[][]): Glob[] | undefined {
  const ends = new Set(prefixes.map((prefix) => prefix.join("/")));
  const routes = new Map<string, Glob>();
  for (const prefix of prefixes) {
    for (let length = 1; length <= prefix.length; length++) {
      const text = prefix.slice(0, length).join("/");
      routes.set(text, [{ kind: "text", text }]);
      if (!ends.has(text)) continue;
      routes.set(`${text}/`, [{ kind: "text", text: `${text}/` }, { kind: "rest" }]);
      break;
    }
    if (routes.size > MOST_PATTERNS) return undefined;
  }
  return [...routes.values()];
}

export const pruneToPrefix: Pass = {
  name: "prune-to-prefix",
  description: "only the directories that a path pattern begins with are entered",
  run(search) {
    if (!canSkipMore(search) || depthRange(search.depth)[1] <= SHALLOW) return search;
    const tests = firstRequiredPaths(splitWhere(search).filters) ?? [];
    const [first] = tests;
    if (!first) return search;
    const prefixes = tests.flatMap((test) => test.globs.map(fixedPrefix));
    const ignoreCase = tests.some((test) => test.ignoreCase);
    for (let length = MOST_PATTERNS - 1; length > 0; length--) {
      const globs = routesTo(prefixes.map((prefix) => prefix.slice(0, length)));
      if (globs) return { ...search, skip: or(search.skip, not({ ...first, globs, ignoreCase })) };
    }
    return search;
  },
};
