import { warning, type Diagnostic } from "../diagnostics.ts";
import type { Search } from "../ir/index.ts";
import { outcomesOf, typeSet, typesIn } from "../ir/type-sets.ts";
import { KINDS } from "../print/searches.ts";
import { otherKind, type Reading } from "./reading.ts";

export const fitsKinds = ({ types, where }: Search): boolean =>
  (typeSet(types) & outcomesOf(where).ifTrue) !== 0;

/** `files where broken` finds nothing, since only a link can be. */
export function wrongKinds(reading: Reading): Diagnostic[] {
  const { search } = reading;
  const [type, other] = typesIn(outcomesOf(search.where).ifTrue);
  if (fitsKinds(search) || !type) return [];
  const message = "Nothing can match: no entry of these kinds meets this condition";
  // Who asks what a directory contains does not want files.
  if (type === "file" && !other) {
    const hint = 'Only a file can. To ask what a directory holds, write `exists "{path}/NAME"`.';
    return [warning("never-matches", message, search.where.span, hint)];
  }
  const kind = other ? "entries" : (KINDS[type] ?? "entries");
  const hint = `Search for \`${kind}\`.`;
  return [warning("never-matches", message, search.where.span, hint, otherKind(reading, kind))];
}
