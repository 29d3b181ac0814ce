import { resolveDialect, type SystemName } from "../../targets/dialects/index.ts";
import type { Neighbours } from "./places/neighbours.ts";
import { type Place, placeOf } from "./places/place.ts";
import type { RuleCode, Severity } from "./rules.ts";

export type RuleLevels = Readonly<Partial<Record<RuleCode, Severity | "off">>>;

export interface CheckOptions {
  /** Its path tells the kind of file, and can tell where it runs. Without one, the text is shell. */
  readonly file?: string;
  /** Systems, joined by commas. By default each command gets those that its place implies. */
  readonly target?: string;
  /** The system that the commands were written for. By default each one's is inferred. */
  readonly from?: string;
  readonly rules?: RuleLevels;
  /** Also check the tools that have nothing to do with a find. */
  readonly allCommands?: boolean;
}

/** What the command line learns from the files around the one that is checked. */
export interface Surroundings {
  /** The file's path from the root of its project, with slashes. */
  readonly path?: string;
  /** It was met in a folder, and not asked for by name. */
  readonly isMet?: boolean;
  /** Where `target` was set, if not on the command line. */
  readonly targetReason?: string;
  /** It reads the whole project, so it is asked only when a finding depends on it. */
  readonly neighbours?: () => Neighbours;
  /** The rules that a `.shellcheckrc` turns off, as it lists them. */
  readonly waived?: string;
  readonly isGenerated?: () => boolean;
}

export interface Systems {
  /** Absent unless the user gave a target. */
  readonly given: Place | undefined;
  readonly from: SystemName | undefined;
}

/** Throws `FindcError` for a name that it does not know. */
export function systemsOf({ target, from }: CheckOptions, reason?: string): Systems {
  return {
    given: target === undefined ? undefined : placeOf(resolveDialect(target).systems, reason),
    from: from === undefined ? undefined : resolveDialect(from).systems[0],
  };
}
