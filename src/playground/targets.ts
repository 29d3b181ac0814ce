import { GROUPS, SYSTEMS } from "../../targets/dialects/index.ts";
import { DEFAULT_TARGET } from "../compile.ts";

export interface Target {
  readonly name: string;
  readonly title: string;
}

const ALL: readonly Target[] = [
  ...SYSTEMS.map(({ name, title }) => ({ name, title })),
  ...Object.entries(GROUPS).map(([name, systems]) => ({ name, title: systems.join(", ") })),
  { name: "ts", title: "A TypeScript module" },
  { name: "js", title: "A JavaScript module" },
];

/** The default comes first. */
export const TARGETS: readonly Target[] = [
  ...ALL.filter(({ name }) => name === DEFAULT_TARGET),
  ...ALL.filter(({ name }) => name !== DEFAULT_TARGET),
];

export const targetNamed = (name: string): Target | undefined =>
  TARGETS.find((target) => target.name === name);
