import { error, FindcError } from "../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import type { Feature } from "./features.ts";
import { GROUPS, type System, type SystemName, SYSTEMS } from "./systems.ts";

export { type Feature, FEATURES } from "./features.ts";
export { GROUPS, type SystemName, SYSTEMS } from "./systems.ts";

/** One system, or what several have in common. */
export interface Dialect {
  /** As the user spelled it. */
  readonly name: string;
  readonly systems: readonly SystemName[];
  /** Every system has the feature. */
  has(feature: Feature): boolean;
  /** Every system has one of the features or another, so a test at run time can choose. */
  hasOneOf(...features: Feature[]): boolean;
  /** No system has the feature. */
  lacks(feature: Feature): boolean;
}

const isSystem = (name: string): name is SystemName => Object.hasOwn(SYSTEMS, name);

export const SYSTEM_NAMES: readonly SystemName[] = Object.keys(SYSTEMS).filter(isSystem);
export const DIALECT_NAMES: readonly string[] = [...SYSTEM_NAMES, ...Object.keys(GROUPS)];

function systemsNamed(name: string): readonly SystemName[] {
  if (isSystem(name)) return [name];
  const group = Object.hasOwn(GROUPS, name) && GROUPS[name];
  if (group) return group;
  const known = `the shell targets are ${DIALECT_NAMES.join(", ")}; ts and js stand alone`;
  throw new FindcError([
    error("unknown-target", `there is no shell target "${name}"`, NO_SPAN, known),
  ]);
}

/** Reads a target such as `macos`, `portable` or `gnu,busybox`. */
export function resolveDialect(target: string): Dialect {
  const names = target.split(",").map((name) => name.trim().toLowerCase());
  const systems = [...new Set(names.flatMap(systemsNamed))];
  const tables = systems.map((name): System => SYSTEMS[name]);
  const hasOneOf = (...features: Feature[]): boolean =>
    tables.every((table) => features.some((feature) => table.features.includes(feature)));
  const lacks = (feature: Feature): boolean =>
    !tables.some((table) => table.features.includes(feature));
  return { name: names.join(","), systems, has: hasOneOf, hasOneOf, lacks };
}
