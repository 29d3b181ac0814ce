import { error, FindcError } from "../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import {
  resolveDialect,
  standardName,
  SYSTEM_NAMES,
  type SystemName,
} from "../../targets/dialects/index.ts";
import type { Problem } from "./findings.ts";
import { surveyAlone } from "./survey.ts";
import type { PlacedFind } from "../reader/syntax/types.ts";

export interface Inference {
  readonly name: SystemName;
  /** In words that can follow "read as macos: ". */
  readonly reason: string;
}

/** In order of preference. The other finds accept little that none of these does. */
const CANDIDATES: readonly SystemName[] = ["macos", "freebsd", "netbsd"];

/** What keeps the command from running on the very system that it is said to be for. */
export function failuresOn(find: PlacedFind, system: SystemName): Problem[] {
  const { findings } = surveyAlone(find, system, resolveDialect(system));
  return findings.filter(({ effect }) => effect === "fails");
}

/** The first system that accepts the command, or else the one that accepts the most of it. */
export function inferDialect(find: PlacedFind): Inference {
  const onGnu = failuresOn(find, "gnu");
  const [first] = onGnu;
  if (!first) return { name: "gnu", reason: "GNU's tools accept it" };
  let best: { name: SystemName; count: number } = { name: "gnu", count: onGnu.length };
  for (const name of CANDIDATES) {
    const count = failuresOn(find, name).length;
    if (count < best.count) best = { name, count };
  }
  const reason = best.count > 0 ? "no system accepts all of it, and none more" : first.message;
  return { name: best.name, reason };
}

/** The one system that `--from` names. `bsd` is taken for macOS, the commonest of them. */
export function systemNamed(from: string): SystemName {
  const name = standardName(from).replace(/^bsd$/, "macos");
  const system = SYSTEM_NAMES.find((known) => known === name);
  if (system) return system;
  const hint = `a command is written for one of ${SYSTEM_NAMES.join(", ")}`;
  throw new FindcError([error("unknown-dialect", `there is no dialect "${from}"`, NO_SPAN, hint)]);
}
