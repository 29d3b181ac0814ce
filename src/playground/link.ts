import { DEFAULT_TARGET } from "../compile.ts";
import { targetNamed } from "./targets.ts";

export interface Style {
  readonly target: string;
  readonly plain: boolean;
}

export interface Shared extends Style {
  readonly query: string;
}

/** The length comes before the query, so that a link that was cut short gives itself away. */
export function writeFragment({ query, target, plain }: Shared): string {
  const style = { target, ...(plain && { plain: "1" }) };
  return `#${new URLSearchParams({ ...style, length: String(query.length), query })}`;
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
  const plain = fields.get("plain") === "1";
  return isWhole && targetNamed(target) ? { query, target, plain } : "damaged";
}
