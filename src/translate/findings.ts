import type { Span } from "../../grammar/ir/index.ts";
import { type Dialect, type Fact, has, type SystemName } from "../../targets/dialects/index.ts";
import type { PlacedFind } from "../reader/syntax/types.ts";
import type { Draft, Patch } from "./draft.ts";
import { list, Task } from "./task.ts";

export const PORTABILITY_CODES = [
  "missing-start-path",
  "unsupported-option",
  "unsupported-primary",
  "unportable-argument",
  "different-meaning",
  "unportable-xargs",
  "unportable-tool",
  "unknown-value",
] as const;

export interface Problem {
  readonly code: (typeof PORTABILITY_CODES)[number];
  readonly span: Span;
  /** The targets on which it goes wrong. */
  readonly systems: readonly SystemName[];
  /** With an error, without a word, or in a way that hangs on a value that is not known. */
  readonly effect: "fails" | "differs" | "unknown";
  readonly message: string;
}

/** Throws a refusal if it cannot mend. Findings that share a mend have it done once. */
export type Mend<Work = Draft> = (work: Work) => void;

export interface Finding<Work = Draft> extends Problem {
  readonly mend: Mend<Work>;
}

export interface Observation<Work> extends Omit<Finding<Work>, "systems" | "message"> {
  /** Whether it goes wrong on that system. */
  readonly on: (system: SystemName) => boolean;
  /** `systems` reads like "macos and busybox". */
  readonly message: (systems: string) => string;
}

/** What goes wrong with one command on the targets. */
export class Notes<Work> extends Task {
  readonly findings: Finding<Work>[] = [];

  /** Records a finding if some target is affected, and says whether one was. */
  note({ on, message, ...rest }: Observation<Work>): boolean {
    const systems = this.target.systems.filter(on);
    if (systems.length > 0)
      this.findings.push({ ...rest, systems, message: message(list(systems)) });
    return systems.length > 0;
  }
}

/** All that it takes to survey a tool, which find may run or not. */
export type ToolNotes = Task & { readonly note: (observation: Observation<Patch>) => boolean };

export class Survey extends Notes<Draft> {
  readonly find: PlacedFind;

  constructor(find: PlacedFind, from: SystemName, target: Dialect) {
    super(from, target);
    this.find = find;
  }
}

export const lacks =
  (fact: Fact) =>
  (system: SystemName): boolean =>
    !has(system, fact);
