// What a shell command cannot do as the runner does, and has to warn of.
import { actionsOf, literalOf, type Search } from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import { hasSharedStart } from "../find/walk.ts";
import { changesFiles } from "../plan/effects.ts";
import type { Statement } from "../sh/statements.ts";
import { nodesOf } from "../sh/tree.ts";
import { textOf } from "../sh/words.ts";

/** Only find's own -delete acts on the directory that it walked. Every other program goes by the path. */
function warnOfSwap(context: Context, search: Search, job: Statement): void {
  const changes = actionsOf(search).filter(changesFiles);
  const starts = search.starts.map(({ home, text }) => ({
    word: "",
    literal: home ? undefined : literalOf(text),
  }));
  const deletions = nodesOf(job)
    .flatMap((node) => (node.kind === "command" ? node.words : []))
    .filter((word) => textOf(word) === "-delete");
  const [first] = changes;
  if (!first || !hasSharedStart({ starts }) || deletions.length >= changes.length) return;
  context.warn(
    "shared-start",
    "everybody can write to this start path, so a directory could be swapped for a link while the command runs, and files outside it changed",
    first.span,
    "`findc run` is safe from that",
  );
}

/** It matters only where such a directory could have matched. */
function warnOfUnreadable(context: Context, search: Search, job: Statement): void {
  const hasDepth = nodesOf(job).some(
    (node) => node.kind === "command" && node.words.some((word) => textOf(word) === "-depth"),
  );
  // A step that changes such a directory fails either way.
  if (
    !hasDepth ||
    context.has("-depth lists unreadable") ||
    !search.types.includes("directory") ||
    actionsOf(search).some(changesFiles)
  )
    return;
  context.warn(
    "unreadable-directory",
    `on ${context.dialect.name}, \`children first\` reports a directory that cannot be read, but may leave it out`,
    search.span,
    "`sorted descending` also puts children first, and lists it",
  );
}

export function warnOfHazards(context: Context, search: Search, job: Statement): void {
  warnOfSwap(context, search, job);
  warnOfUnreadable(context, search, job);
}
