import { error, FindcError } from "../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import { type Feature, having } from "./features.ts";
import { type Quirk, QUIRKS } from "./quirks.ts";
import { SPELLINGS } from "./spellings.ts";
import { isTool, type ToolName, TOOLS } from "./tools.ts";
import { ALIASES, GROUPS, holdsOn, type Row, SYSTEM_NAMES, type SystemName } from "./systems.ts";

export { type Feature, FEATURES } from "./features.ts";
export { isTool, type ToolName, TOOLS } from "./tools.ts";
export { ALIASES, GROUPS, SYSTEM_NAMES, type SystemName, SYSTEMS } from "./systems.ts";

export type Program = keyof typeof SPELLINGS | ToolName;

export type Fact = Feature | Quirk;

const isQuirk = (fact: Fact): fact is Quirk => Object.hasOwn(QUIRKS, fact);

export function has(system: SystemName, fact: Fact): boolean {
  return holdsOn(isQuirk(fact) ? QUIRKS[fact] : having(fact), system);
}

const rowsByProgram = new Map<Program, Map<string, Row>>();

/** A program's rows are indexed when first asked for, since a compile needs few of them. */
function rowOf(program: Program, name: string): Row | undefined {
  let rows = rowsByProgram.get(program);
  if (!rows) {
    const spellings = isTool(program) ? TOOLS[program].options : SPELLINGS[program];
    rows = new Map();
    for (const [names, row] of Object.entries(spellings))
      for (const each of names.split(" ")) rows.set(each, row);
    rowsByProgram.set(program, rows);
  }
  return rows.get(name);
}

/** Whether the tables say anything of this spelling. */
export const isListed = (program: Program, name: string): boolean =>
  rowOf(program, name) !== undefined;

/** No system accepts a spelling that is not listed. */
export function accepts(system: SystemName, program: Program, name: string): boolean {
  const row = rowOf(program, name);
  return row !== undefined && holdsOn(row, system);
}

/** One system, or what several have in common. */
export interface Dialect {
  /** As the user spelled it. */
  readonly name: string;
  readonly systems: readonly SystemName[];
  /** Every system has it. */
  has(fact: Fact): boolean;
  /** Every system has one of them or another, so a test at run time can choose. */
  hasOneOf(...facts: Fact[]): boolean;
  /** No system has it. */
  lacks(fact: Fact): boolean;
}

export const DIALECT_NAMES: readonly string[] = [...SYSTEM_NAMES, ...Object.keys(GROUPS)];

/** The name that findc itself uses for a system or a group, however it was typed. */
export function standardName(typed: string): string {
  const name = typed.trim().toLowerCase();
  return (Object.hasOwn(ALIASES, name) && ALIASES[name]) || name;
}

function systemsNamed(name: string): readonly SystemName[] {
  const system = SYSTEM_NAMES.find((known) => known === name);
  if (system) return [system];
  const group = Object.hasOwn(GROUPS, name) && GROUPS[name];
  if (group) return group;
  const known = `the shell targets are ${DIALECT_NAMES.join(", ")}; ts and js stand alone`;
  throw new FindcError([
    error("unknown-target", `there is no shell target "${name}"`, NO_SPAN, known),
  ]);
}

/** Reads a target such as `macos`, `portable` or `gnu,busybox`. */
export function resolveDialect(target: string): Dialect {
  const names = target.split(",").map(standardName);
  const systems = [...new Set(names.flatMap(systemsNamed))];
  const hasOneOf = (...facts: Fact[]): boolean =>
    systems.every((system) => facts.some((fact) => has(system, fact)));
  const lacks = (fact: Fact): boolean => !systems.some((system) => has(system, fact));
  return { name: names.join(","), systems, has: hasOneOf, hasOneOf, lacks };
}
