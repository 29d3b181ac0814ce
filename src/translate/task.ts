import {
  accepts,
  type Dialect,
  type Fact,
  has,
  type Program,
  type SystemName,
} from "../../targets/dialects/index.ts";
import type { PlacedFind } from "../reader/syntax/types.ts";

/** One command, the system that it was written for, and those that it is to run on. */
export class Task {
  readonly find: PlacedFind;
  readonly from: SystemName;
  readonly target: Dialect;

  constructor(find: PlacedFind, from: SystemName, target: Dialect) {
    this.find = find;
    this.from = from;
    this.target = target;
  }

  allHave(fact: Fact): boolean {
    return this.target.systems.every((system) => has(system, fact));
  }

  noneHas(fact: Fact): boolean {
    return !this.target.systems.some((system) => has(system, fact));
  }

  allAccept(program: Program, name: string): boolean {
    return this.target.systems.every((system) => accepts(system, program, name));
  }
}

export function list(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");
}
