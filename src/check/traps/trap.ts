import type { SystemName } from "../../../targets/dialects/index.ts";
import type { PlacedFind } from "../../reader/index.ts";
import type { Problem } from "../problem.ts";
import type { Script } from "../script.ts";

export interface Setting {
  /** The system that the command was written for. */
  readonly from: SystemName;
  /** Those whose find and xargs it gets. */
  readonly systems: readonly SystemName[];
  readonly script: Script;
}

export type Trap = (find: PlacedFind, setting: Setting) => Iterable<Problem>;
