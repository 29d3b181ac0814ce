import { warning } from "../../grammar/diagnostics.ts";
import { has } from "../../targets/dialects/index.ts";
import { followingAt, type Reader } from "../reader/meaning/reader.ts";
import { linkReading, referenceOf } from "../reader/meaning/references.ts";

/** Warns of what the query does otherwise than the command, if it meets an odd link or a busy disk. */
export function warnOfCorners({ find, system, warn }: Reader): void {
  const follow = followingAt(find);
  if (follow && !has(system, "link loops are listed")) {
    const message = "find takes a loop of links for an error, and the query lists the link";
    warn(warning("link-loops", message, follow.span));
  }
  for (const primary of find.primaries) {
    const { name, span, args } = primary;
    const file = referenceOf(primary);
    const reading = linkReading(find, primary, system);
    if (file && reading !== "target") {
      const message =
        reading === "link"
          ? `if ${file.source} is a link, find compares with the link, and the query with what it leads to`
          : `if ${file.source} is a broken link, find compares with the link, and the query fails`;
      warn(warning("link-reference", message, span));
    }
    if (name === "-xtype" && args[0]?.value?.includes("l") && !follow) {
      const message =
        'a link that leads to itself is "broken", where GNU find 4.9 reports an error';
      warn(warning("link-loops", message, span));
    }
    if (name === "-ignore_readdir_race")
      warn(
        warning(
          "vanished-entries",
          "an entry that vanishes during the search is now an error",
          span,
        ),
      );
  }
}
