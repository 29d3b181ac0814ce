import type { Glob, GlobPart } from "../../../grammar/ir/index.ts";
import { literalPart, STAR } from "./globs.ts";

/** How `-path`, whose wildcards cross `/`, can say what a `path` pattern does. */
export type PathPlan =
  /** `-path` with any of the globs, and `-name` with `name`. */
  | { readonly kind: "crossing"; readonly globs: readonly Glob[]; readonly name?: Glob }
  /** `-path` with the glob, as long as the path has no more slashes than the glob. */
  | { readonly kind: "counted" }
  | { readonly kind: "beyond -path" };

const MOST_ALTERNATIVES = 8;

const isDeep = (part: GlobPart | undefined): boolean =>
  part?.kind === "folders" || part?.kind === "rest";
const isLiteral = (part: GlobPart): boolean => part.kind === "text" || part.kind === "value";
const isSlash = (part: GlobPart | undefined): boolean => part?.kind === "text" && part.text === "/";

/** A wildcard may cross `/` when a `**` beside it would have taken those components anyway. */
function mayCross(glob: Glob, at: number): boolean {
  const part = glob[at];
  if (!part || isLiteral(part) || isDeep(part)) return true;
  if (part.kind !== "star") return false;
  return glob[at - 1]?.kind === "folders" || (isSlash(glob[at + 1]) && isDeep(glob[at + 2]));
}

function crossingGlobs(glob: Glob): Glob[] | undefined {
  let globs: Glob[] = [[]];
  for (const [at, part] of glob.entries()) {
    if (!mayCross(glob, at) || globs.length > MOST_ALTERNATIVES) return undefined;
    const isAbsorbed =
      glob[at + 1]?.kind === "star" ||
      isDeep(glob[at + 1]) ||
      (isSlash(glob[at - 1]) && glob[at - 2]?.kind === "star");
    if (part.kind !== "folders")
      globs = globs.map((head) => [...head, part.kind === "rest" ? STAR : part]);
    else if (!isAbsorbed)
      globs = globs.flatMap((head) => [head, [...head, STAR, literalPart("/")]]);
  }
  return globs;
}

export function planPath(glob: Glob): PathPlan {
  const globs = crossingGlobs(glob);
  const lastFolders = glob.findLastIndex((part) => part.kind === "folders");
  const name = glob.slice(lastFolders + 1);
  const isComponent = name.every(
    (part) =>
      !isDeep(part) && part.kind !== "value" && !(part.kind === "text" && part.text.includes("/")),
  );
  if (lastFolders >= 0 && isComponent && (globs?.length !== 1 || lastFolders === 0)) {
    const heads = crossingGlobs([...glob.slice(0, lastFolders), { kind: "rest" }]);
    if (heads) return { kind: "crossing", globs: heads, name };
  }
  if (globs) return { kind: "crossing", globs };
  return { kind: glob.some(isDeep) ? "beyond -path" : "counted" };
}

export const slashesIn = (glob: Glob): number =>
  glob.reduce((sum, part) => sum + (part.kind === "text" ? part.text.split("/").length - 1 : 0), 0);
