import { has, type SystemName } from "../../../targets/dialects/index.ts";
import type { Xargs } from "../syntax/types.ts";

/** Whether the command runs once when there is no input. */
export function runsOnEmpty(xargs: Xargs, system: SystemName): boolean {
  return has(system, "xargs runs on empty input") && !xargs.skipsEmpty && !xargs.placeholder;
}
