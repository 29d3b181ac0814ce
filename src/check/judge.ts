import type { Span } from "../../grammar/ir/index.ts";
import type { SystemName } from "../../targets/dialects/index.ts";
import type { PlacedCommand, PlacedFind } from "../reader/index.ts";
import { type Place, systemsFor } from "./places/place.ts";
import { originOf, portabilityOfFind, portabilityOfTool } from "./portability.ts";
import type { Problem } from "./problem.ts";
import type { Script } from "./script.ts";
import { trapsIn } from "./traps/index.ts";

/** A find with its pipeline, or a tool on its own. */
export type Subject = PlacedFind | PlacedCommand;

export const isFind = (subject: Subject): subject is PlacedFind => "primaries" in subject;

/** What is known of a command from outside its own words. */
export interface Situation {
  readonly place: Place;
  readonly from: SystemName | undefined;
  /** Whether the author has dealt with the system for the command at the span. */
  isGuarded(span: Span): boolean;
  /** Whether no setting and no comment has turned the problem off. */
  isHeard(problem: Pick<Problem, "rule" | "span" | "shellcheck">): boolean;
}

/** What is wrong with a command, in the order in which it is mended: traps first. */
export function judge(subject: Subject, script: Script, situation: Situation): Problem[] {
  const { place, isGuarded, isHeard } = situation;
  const matters = (problem: Problem) => isHeard(problem) && !isGuarded(problem.span);
  if (!isFind(subject)) return portabilityOfTool(subject, situation.from, place).filter(matters);

  const from = situation.from ?? originOf(subject, place);
  const traps = trapsIn(subject, { from, systems: systemsFor(place, "find"), script }).filter(
    isHeard,
  );
  const portability = (find: PlacedFind) =>
    portabilityOfFind(find, from, place, script.variables, traps);
  const all = portability(subject);
  const kept = all.filter(matters);
  if (kept.length === 0 || kept.length === all.length) return [...traps, ...kept];
  // A tool that is not reported must not be rewritten with the rest.
  const companions = subject.companions.filter(({ span }) =>
    matters({ rule: "unportable-tool", span, message: "" }),
  );
  return [...traps, ...portability({ ...subject, companions }).filter(matters)];
}
