import type { Context } from "../context.ts";
import { type Command, inC } from "../sh/statements.ts";
import type { Word } from "../sh/words.ts";
import { isAnchor } from "./starts.ts";
import type { Walk } from "./walk.ts";

/** What stands before the start paths, but for the following of links. */
export const leadingOptions = ({ options }: Walk): string[] => (options.has("-E") ? ["-E"] : []);

/** What stands between the start paths and the first test. */
export const expressionOptions = ({ options }: Walk): string[] =>
  options.has("-regextype") ? ["-regextype", "posix-extended"] : [];

/** Keeps find from going below the paths that it is given. */
export const onlyStarts = (context: Context): Word[] =>
  context.has("-maxdepth") ? ["-maxdepth", "0"] : ["-prune"];

export function followOptions({ context, search, starts, options }: Walk): string[] {
  if (search.follow === "links") return ["-L"];
  if (search.follow === "nothing" || (starts.every(isAnchor) && !options.has("-H"))) return [];
  if (context.has("posix")) {
    const followed = starts.every(isAnchor) ? "a reference file" : "a start path";
    context.note(
      search.span,
      `-H follows ${followed} that is a link, but no link that the walk meets`,
    );
    return ["-H"];
  }
  const message = `on ${context.dialect.name}, find has no -H, so a start path that is a link is not entered`;
  context.warn(
    "start-link",
    message,
    search.span,
    "add `follow nothing` or `follow links` to get the same on every target",
  );
  return [];
}

/** find itself, in the locale that the plan gives it. */
export function findCommand(context: Context, words: readonly Word[]): Command {
  // There may be more words than a call has room for.
  const find: Command = { kind: "command", words: ["find", ...words], keepsLocale: true };
  return context.chose("bytes") ? inC(find) : find;
}
