import {
  FILE_TYPES,
  type Action,
  type Command,
  type FileType,
  type NodeOf,
  type Test,
} from "./nodes.ts";
import { type CommandTemplate, type Field, type FieldName, isField } from "./values.ts";

/** A node that holds no other: what a search asks of an entry, or does with it. */
export type Leaf = Test | NodeOf<"succeeds"> | Action;

/** What analyses may know of a test or an action. They ask here, and never list kinds themselves. */
export interface Traits {
  /** It removes, edits, moves or makes entries. What a command or `to "FILE"` does is not counted. */
  readonly changesFiles: boolean;
  /** What has become of the entry afterwards. */
  readonly entry: "kept" | "edited" | "removed" | "moved";
  /** It makes entries, which the search must not meet. */
  readonly makesEntries: boolean;
  /** On a directory, it must come after all that is done inside. */
  readonly needsContentsFirst: boolean;
  /** It can fail for one entry, which ends that entry's steps. */
  readonly canFail: boolean;
  /** When it writes to standard output, or to its `to` file. */
  readonly writes: "never" | "each" | "end";
  /** When it runs a command of the user's, which may do anything. `later` is after the entry has passed. */
  readonly runs: "never" | "now" | "later";
  /** It changes which entries come next. */
  readonly steersWalk: boolean;
  /** It reads more than the entry's path and type, so a step or a command can change what it finds. */
  readonly readsLiveState: boolean;
  /** What it finds or does depends on which other entries exist, in a directory or elsewhere. */
  readonly readsDirectories: boolean;
  /** It has an effect though no entry reaches it: it writes 0, makes a file, or may miss a file or a name. */
  readonly stands: boolean;
  /** The types of entry for which a test can hold, or on which an action works. */
  readonly types: readonly FileType[];
  /** Its text in which fields may stand. */
  readonly templates: readonly CommandTemplate[];
}

/** Looks at the path and the type alone, and leaves no trace. Each row says how it differs from this. */
const INERT: Traits = {
  changesFiles: false,
  entry: "kept",
  makesEntries: false,
  needsContentsFirst: false,
  canFail: false,
  writes: "never",
  runs: "never",
  steersWalk: false,
  readsLiveState: false,
  readsDirectories: false,
  stands: false,
  types: FILE_TYPES,
  templates: [],
};

const LIVE: Traits = { ...INERT, readsLiveState: true };
const CHANGE: Traits = { ...LIVE, changesFiles: true, canFail: true };
const PLACING: Traits = { ...CHANGE, makesEntries: true, readsDirectories: true };
const MOVING: Traits = { ...PLACING, entry: "moved", needsContentsFirst: true };

/** Whether a field needs more than the entry's path and type. */
// prettier-ignore
const IS_LIVE: Readonly<Record<FieldName, boolean>> = {
  path: false, name: false, stem: false, ext: false, parent: false, relative: false, start: false,
  depth: false, type: false,
  size: true, blocks: true, mode: true, permissions: true, owner: true, group: true, uid: true,
  gid: true, inode: true, hardlinks: true, target: true, modified: true, accessed: true,
  changed: true,
};

export const isLiveField = ({ name }: Field): boolean => IS_LIVE[name];

const fieldsIn = (templates: readonly CommandTemplate[]): Field[] =>
  templates.flat().filter(isField);

const templatesIn = (command: Command): readonly CommandTemplate[] =>
  command.kind === "words" ? command.words : [command.script];

/** Whether the command takes `{paths}`. */
export function isBatched(command: Command): boolean {
  const parts = templatesIn(command).flat();
  return parts.some((part) => typeof part !== "string" && part.kind === "paths");
}

const commanding = (command: Command): Traits => ({
  ...LIVE,
  runs: "now",
  readsDirectories: true,
  templates: templatesIn(command),
});

type LeavesByKind = { [Kind in Leaf["kind"]]: NodeOf<Kind> };

const TRAITS: { [Kind in Leaf["kind"]]: (leaf: LeavesByKind[Kind]) => Traits } = {
  glob: ({ subject }) => (subject === "target" ? { ...LIVE, types: ["link"] } : INERT),
  matches: () => INERT,
  hidden: () => INERT,
  type: ({ types }) => ({ ...INERT, types }),
  leadsTo: ({ types }) => ({ ...LIVE, readsDirectories: true, types: [...types, "link"] }),
  broken: () => ({ ...LIVE, readsDirectories: true, types: ["link"] }),
  empty: () => ({ ...LIVE, readsDirectories: true, types: ["file", "directory"] }),
  exists: ({ path }) => ({ ...LIVE, readsDirectories: true, templates: [path.template] }),
  compare: ({ measure }) => (measure === "depth" ? INERT : LIVE),
  within: () => LIVE,
  since: () => LIVE,
  relativeAge: () => ({ ...LIVE, stands: true }),
  sameAs: () => ({ ...LIVE, stands: true }),
  ownedBy: ({ principal }) => ({ ...LIVE, stands: principal.kind === "name" }),
  mode: () => LIVE,
  access: () => LIVE,
  contains: () => ({ ...LIVE, types: ["file"] }),
  succeeds: ({ command }) => commanding(command),

  print: ({ template, to }) => ({
    ...INERT,
    writes: "each",
    readsLiveState: fieldsIn([template]).some(isLiveField),
    stands: to !== undefined,
    templates: [template],
  }),
  printLines: ({ to }) => ({ ...LIVE, writes: "each", stands: to !== undefined, types: ["file"] }),
  list: ({ to }) => ({ ...LIVE, writes: "each", stands: to !== undefined }),
  count: () => ({ ...INERT, writes: "end", stands: true }),
  total: () => ({ ...LIVE, writes: "end", stands: true }),
  delete: ({ recursive }) => ({
    ...CHANGE,
    entry: "removed",
    needsContentsFirst: !recursive,
    steersWalk: recursive,
    readsDirectories: true,
  }),
  replace: () => ({ ...CHANGE, entry: "edited", types: ["file"] }),
  move: ({ destination }) => ({ ...MOVING, templates: [destination.template] }),
  rename: () => MOVING,
  copy: ({ destination }) => ({
    ...PLACING,
    types: ["file", "link"],
    templates: [destination.template],
  }),
  run: ({ command, parallel }) => ({
    ...commanding(command),
    canFail: true,
    runs: parallel !== undefined || isBatched(command) ? "later" : "now",
  }),
  prune: () => ({ ...INERT, steersWalk: true, types: ["directory"] }),
  stop: () => ({ ...INERT, steersWalk: true }),
};

const rowOf = <Kind extends Leaf["kind"]>(kind: Kind, leaf: LeavesByKind[Kind]): Traits =>
  TRAITS[kind](leaf);

export const traitsOf = (leaf: Leaf): Traits => rowOf(leaf.kind, leaf);

/** False for `and`, `not`, `when` and the other nodes that only hold or stand for leaves. */
export const isLeaf = (node: { readonly kind: string }): node is Leaf =>
  Object.hasOwn(TRAITS, node.kind);

export const fieldsOf = (leaf: Leaf): Field[] => fieldsIn(traitsOf(leaf).templates);

/** What it says of an entry depends on where the walk began. */
export const mindsStart = (leaf: Leaf): boolean =>
  ("subject" in leaf && leaf.subject === "path") ||
  ("measure" in leaf && leaf.measure === "depth") ||
  fieldsOf(leaf).some(({ name }) => name === "relative" || name === "start" || name === "depth");
