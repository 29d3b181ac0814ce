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
  /** Whether the user wants to hear of it: no setting and no comment has turned it off. */
  isHeard(problem: Problem): boolean;
}

/** The words that an alias gets may be the start path, or the action, that it lacks. */
function mayBeMendedByUse({ rule }: Problem, subject: Subject, { facts, text }: Script): boolean {
  if (!facts.getsMoreWords || text.slice(subject.commandSpan.end).trim()) return false;
  const isBare = isFind(subject) && !subject.expression;
  return rule === "prune-prints" || (rule === "missing-start-path" && isBare);
}

/** What is wrong with a command, in the order in which it is mended: traps first. */
export function judge(subject: Subject, script: Script, situation: Situation): Problem[] {
  const { place, isGuarded } = situation;
  const isHeard = (problem: Problem) =>
    situation.isHeard(problem) && !mayBeMendedByUse(problem, subject, script);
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
