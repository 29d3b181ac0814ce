import type { SystemName } from "../../../targets/dialects/index.ts";

/** The GNU packages that can take the place of a system's own tools. */
export const GNU_PACKAGES = ["findutils", "coreutils", "sed", "grep"] as const;
export type GnuPackage = (typeof GNU_PACKAGES)[number];

/** One system that a command runs on. */
export interface Machine {
  readonly system: SystemName;
  /** What shows it, such as "the image is alpine:3.20". Absent if the user named the system. */
  readonly reason?: string;
  readonly installed?: ReadonlySet<GnuPackage>;
}

/** Where a command runs. It is empty if the command's author has dealt with the system. */
export type Place = readonly Machine[];

export const placeOf = (systems: readonly SystemName[], reason?: string): Place =>
  systems.map((system) => ({ system, reason }));

export const DEFAULT_PLACE = placeOf(
  ["gnu", "macos"],
  "nothing shows where this runs, so it is checked for gnu and macos",
);

export function packageOf(program: string): GnuPackage {
  if (program === "find" || program === "xargs") return "findutils";
  return program === "sed" ? "sed" : program.endsWith("grep") ? "grep" : "coreutils";
}

/** The same machines, with these GNU packages too. */
export function withInstalled(place: Place, packages: ReadonlySet<GnuPackage>): Place {
  if (packages.size === 0) return place;
  return place.map((machine) => ({
    ...machine,
    installed: new Set([...(machine.installed ?? []), ...packages]),
  }));
}

/** The system whose `program` the machine has. */
const systemFor = ({ system, installed }: Machine, program: string): SystemName =>
  installed?.has(packageOf(program)) ? "gnu" : system;

export const systemsFor = (place: Place, program: string): SystemName[] => [
  ...new Set(place.map((machine) => systemFor(machine, program))),
];
