import type { PlacedFind } from "./syntax/types.ts";

export interface Inference {
  readonly name: string;
  /** In words that can follow "read as macos, because …". */
  readonly reason: string;
}

export function inferDialect(find: PlacedFind): Inference {
  const option = find.options.find(({ name }) => /^-[EXdfsx]$/.test(name));
  const depth = find.primaries.find(({ name, role }) => name === "-depth" && role === "test");
  const sign = option?.name ?? (depth && "-depth N");
  return sign
    ? { name: "macos", reason: `GNU find has no ${sign}` }
    : { name: "gnu", reason: "GNU find accepts it" };
}
