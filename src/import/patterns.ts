import { or, setHas } from "../../grammar/ir/index.ts";
import type { Expression, Glob, GlobPart, NodeOf, RegexNode } from "../../grammar/ir/index.ts";
import { appendPart } from "../reader/meaning/globs.ts";
import { itemsOf } from "../reader/meaning/regexes.ts";
import type { Start } from "./starts.ts";

const MAX_ALTERNATIVES = 32;
const SLASH = 47;
const STAR: GlobPart = { kind: "star" };

/** The way that a person would put a test of the whole path in a query. */
export function plainerPattern(test: Expression, starts: readonly Start[]): Expression {
  if (test.kind === "glob" && test.subject === "wholepath")
    return or(...test.globs.map((glob) => narrowed(glob, test, starts)));
  if (test.kind !== "matches") return test;
  const { tree, ignoreCase } = test.regex;
  const options = (tree.kind === "choice" ? tree.options : [tree]).map(globsOfFound);
  if (!options.every((globs) => globs !== undefined)) return test;
  const globs = options.flat();
  if (globs.length > MAX_ALTERNATIVES || globs.some((glob) => glob.length === 0)) return test;
  const { span } = test;
  return plainerPattern({ kind: "glob", subject: "wholepath", globs, ignoreCase, span }, starts);
}

function narrowed(glob: Glob, test: NodeOf<"glob">, starts: readonly Start[]): Expression {
  const as = (subject: "name" | "path" | "wholepath", parts: Glob): Expression => ({
    ...test,
    subject,
    globs: [parts],
  });
  const [first, second, ...others] = glob;
  const staysInName = (part: GlobPart): boolean =>
    part.kind === "text" ? !part.text.includes("/") : part.kind === "set" && !setHas(part, SLASH);
  if (first?.kind === "star" && glob.slice(1).every(staysInName)) return as("name", glob);

  const [only, ...otherStarts] = starts;
  const prefix = only?.text?.replace(/\/?$/, "/");
  if (
    prefix &&
    otherStarts.length === 0 &&
    first?.kind === "text" &&
    first.text.startsWith(prefix)
  ) {
    const text = first.text.slice(prefix.length);
    const isClean = !/(?:^|\/)\.{0,2}\//.test(text) && prefix !== "/";
    const literal: Glob = text ? [{ kind: "text", text }] : [];
    if (isClean && !second && /[^/]$/.test(text)) return as("path", literal);
    if (isClean && second?.kind === "star" && others.length === 0 && /^$|\/$/.test(text))
      return as("path", [...literal, { kind: "rest" }]);
  }

  // `*/name` and `*/name/*`, where no start path has that component itself.
  const [, name, slash] = (second?.kind === "text" && /^\/([^/]+)(\/?)$/.exec(second.text)) || [];
  const isBelow = starts.every(
    ({ text }) => name && text?.toLowerCase().split("/").includes(name.toLowerCase()) === false,
  );
  if (first?.kind === "star" && name && isBelow) {
    if (!slash && others.length === 0) return as("name", [{ kind: "text", text: name }]);
    if (slash && others.length === 1 && others[0]?.kind === "star")
      return as("path", [
        { kind: "folders" },
        { kind: "text", text: `${name}/` },
        { kind: "rest" },
      ]);
  }
  return as("wholepath", glob);
}

/** The globs that match just the texts in which the regex is found, if there are few. */
function globsOfFound(tree: RegexNode): Glob[] | undefined {
  const items = [...itemsOf(tree)];
  const before: Glob = items[0]?.kind === "start" && items.shift() ? [] : [STAR];
  const after: Glob = items.at(-1)?.kind === "end" && items.pop() ? [] : [STAR];
  return product([[before], ...items.map(globsOf), [after]]);
}

function globsOf(node: RegexNode): Glob[] | undefined {
  switch (node.kind) {
    case "text":
    case "any":
    case "set":
      return [[node]];
    case "sequence":
      return product(node.items.map(globsOf));
    case "choice": {
      const options = node.options.map(globsOf);
      return options.every((globs) => globs !== undefined) ? options.flat() : undefined;
    }
    case "repeat": {
      const { body, min, max } = node;
      if (body.kind === "any" && min <= 1 && max === Infinity) return [min ? [body, STAR] : [STAR]];
      const globs = min === 0 && max === 1 ? globsOf(body) : undefined;
      return globs && [[], ...globs];
    }
    default:
      return undefined;
  }
}

function product(factors: readonly (Glob[] | undefined)[]): Glob[] | undefined {
  let globs: Glob[] = [[]];
  for (const factor of factors) {
    if (!factor || globs.length * factor.length > MAX_ALTERNATIVES) return undefined;
    globs = globs.flatMap((before) =>
      factor.map((after) => {
        const parts = [...before];
        for (const part of after) appendPart(parts, part);
        return parts;
      }),
    );
  }
  return globs;
}
