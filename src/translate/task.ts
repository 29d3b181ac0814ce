import {
  accepts,
  type Dialect,
  type Fact,
  type Program,
  type SystemName,
} from "../../targets/dialects/index.ts";
import type { PlacedFind } from "../reader/syntax/types.ts";

/** The system that a command was written for, and those that it is to run on. */
export class Task {
  readonly from: SystemName;
  readonly target: Dialect;

  constructor(from: SystemName, target: Dialect) {
    this.from = from;
    this.target = target;
  }

  allHave(fact: Fact): boolean {
    return this.target.has(fact);
  }

  noneHas(fact: Fact): boolean {
    return this.target.lacks(fact);
  }

  allAccept(program: Program, name: string): boolean {
    return this.target.systems.every((system) => accepts(system, program, name));
  }
}

export type FindTask = Task & { readonly find: PlacedFind };

export function list(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");
}
