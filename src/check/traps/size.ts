import { has } from "../../../targets/dialects/index.ts";
import type { PlacedFind } from "../../reader/index.ts";
import { replace } from "../text/edits.ts";
import type { Problem } from "../problem.ts";
import type { Setting } from "./trap.ts";

const BYTES = new Map([
  ["-1k", 2 ** 10],
  ["-1M", 2 ** 20],
  ["-1G", 2 ** 30],
]);

export function* sizeRounding(find: PlacedFind, { from, systems }: Setting): Iterable<Problem> {
  if (![from, ...systems].some((system) => has(system, "size units round up"))) return;
  for (const { name, args, span } of find.primaries) {
    const [word] = args;
    const bytes = name === "-size" ? BYTES.get(word?.value ?? "") : undefined;
    if (!word || !bytes) continue;
    yield {
      rule: "size-rounding",
      span,
      message: `GNU find rounds sizes up to whole units, so \`-size ${word.value}\` matches only empty files`,
      edits: [replace(word.span, `-${bytes}c`)],
    };
  }
}
