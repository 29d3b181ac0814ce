import {
  and,
  junction,
  not,
  type Expression,
  type Glob,
  type NodeOf,
} from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";
import { deepestMatch, isPathGlob } from "../path-globs.ts";
import { canSkipMore, splitWhere } from "../rewrite.ts";

const coversSubtree = (glob: Glob): boolean => glob.at(-1)?.kind === "rest";

/** The pattern less its final `**` component, if that leaves one that names a directory. */
function rootOf(glob: Glob): Glob | undefined {
  const last = glob.at(-2);
  if (last?.kind !== "text" || !last.text.endsWith("/")) return undefined;
  const text = last.text.slice(0, -1);
  const root: Glob = text ? [...glob.slice(0, -2), { kind: "text", text }] : glob.slice(0, -2);
  // A parameter could end in a slash, or be the only thing before one.
  return root.some((part) => part.kind === "value") ? undefined : root;
}

/** Below a start path, one component at any depth is a name. */
function rootTest(test: NodeOf<"glob">, root: Glob): Expression {
  const name = root.slice(1);
  return root[0]?.kind === "folders" && name.length > 0 && deepestMatch(name) === 1
    ? { ...test, subject: "name", globs: [name] }
    : { ...test, globs: [root] };
}

export const skipExcluded: Pass = {
  name: "skip-excluded",
  description: "a subtree that is ruled out is not entered",
  run(search) {
    if (!canSkipMore(search)) return search;
    const { filters, rest } = splitWhere(search);
    const kept: Expression[] = [];
    const contents: Expression[] = [];
    const roots: Expression[] = [];
    for (const filter of filters) {
      if (filter.kind !== "not" || !isPathGlob(filter.operand)) {
        kept.push(filter);
        continue;
      }
      const test = filter.operand;
      const others = test.globs.filter((glob) => !coversSubtree(glob));
      if (others.length > 0) kept.push(not({ ...test, globs: others }, filter.span));
      for (const glob of test.globs.filter(coversSubtree)) {
        const root = search.types.includes("directory") ? undefined : rootOf(glob);
        if (root) roots.push(rootTest(test, root));
        else contents.push({ ...test, globs: [glob] });
      }
    }
    // A file with the directory's name is not excluded, so the type is part of the test.
    const named = junction("or", roots);
    const directories =
      roots.length > 0
        ? [and(named, { kind: "type", types: ["directory"], span: named.span })]
        : [];
    return {
      ...search,
      skip: junction("or", [search.skip, ...directories, ...contents]),
      where: junction("and", [...kept, ...rest]),
    };
  },
};
