import { DEFAULT_TARGET } from "../compile.ts";
import { targetNamed } from "./targets.ts";

export interface Shared {
  readonly query: string;
  readonly target: string;
}

/** The length comes before the query, so that a link that was cut short gives itself away. */
export function writeFragment({ query, target }: Shared): string {
  return `#${new URLSearchParams({ target, length: String(query.length), query })}`;
}

/** Undefined for an empty fragment. */
export function readFragment(fragment: string): Shared | "damaged" | undefined {
  const text = fragment.replace(/^#/, "");
  if (text === "") return undefined;
  try {
    // URLSearchParams would pass over a broken escape, and so change the query.
    decodeURIComponent(text);
  } catch {
    return "damaged";
  }
  const fields = new URLSearchParams(text);
  const [query, length] = [fields.get("query"), fields.get("length")];
  const target = fields.get("target") ?? DEFAULT_TARGET;
  const isWhole = query !== null && (length === null || length === String(query.length));
  return isWhole && targetNamed(target) ? { query, target } : "damaged";
}
