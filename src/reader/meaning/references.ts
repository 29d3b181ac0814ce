import { has, type SystemName } from "../../../targets/dialects/index.ts";
import type { PlacedFind, Primary, Word } from "../syntax/types.ts";
import { followOf } from "./reader.ts";

/** The file that `-newer` or `-samefile` compares with, unless it cannot be a link. */
export function referenceOf({ name, args: [word] }: Primary): Word | undefined {
  const compares = /^-(?:samefile|[acmB]?newer|newer.[^t])$/.test(name);
  return compares && !/(?:^|\/)\.{0,2}$/.test(word?.value ?? "?") ? word : undefined;
}

/** What stands for a reference file that is a link: itself, its target, or itself only if it is broken. */
export function linkReading(
  find: PlacedFind,
  { name }: Primary,
  system: SystemName,
): "link" | "target" | "either" {
  const fact =
    name === "-samefile" ? "-samefile takes a link itself" : "-newer takes a link's own time";
  const isFollowed = followOf(find) !== "nothing" && has(system, "followed reference");
  if (has(system, fact) && !isFollowed) return "link";
  return has(system, "a broken link can be a reference") ? "either" : "target";
}
