import { isAnchor } from "./starts.ts";
import type { Word } from "./syntax/words.ts";
import type { Unit } from "./unit.ts";
import type { Walk } from "./walk.ts";

/** What stands before the start paths, but for the following of links. */
export const leadingOptions = ({ options }: Walk): string[] => (options.has("-E") ? ["-E"] : []);

/** What stands between the start paths and the first test. */
export const expressionOptions = ({ options }: Walk): string[] =>
  options.has("-regextype") ? ["-regextype", "posix-extended"] : [];

/** Keeps find from going below the paths that it is given. */
export const onlyStarts = (unit: Unit): Word[] =>
  unit.has("-maxdepth") ? ["-maxdepth", "0"] : ["-prune"];

export function followOptions({ unit, search, starts, options }: Walk): string[] {
  if (search.follow === "links") return ["-L"];
  if (search.follow === "nothing" || (starts.every(isAnchor) && !options.has("-H"))) return [];
  if (unit.has("posix")) {
    unit.note(search.span, "-H follows a start path that is a link, and no other");
    return ["-H"];
  }
  const message = `on ${unit.dialect.name}, find has no -H, so a start path that is a link is not entered`;
  unit.warn(
    "start-link",
    message,
    search.span,
    "add `follow nothing` or `follow links` to get the same on every target",
  );
  return [];
}
