import { FILE_TYPES } from "../ir/index.ts";

/** Each unit as it is properly spelled, and its bytes. */
export const SIZE_UNITS = {
  B: 1,
  byte: 1,
  bytes: 1,
  blocks: 512,
  kB: 1e3,
  MB: 1e6,
  GB: 1e9,
  TB: 1e12,
  KiB: 2 ** 10,
  MiB: 2 ** 20,
  GiB: 2 ** 30,
  TiB: 2 ** 40,
  k: 2 ** 10,
  M: 2 ** 20,
  G: 2 ** 30,
  T: 2 ** 40,
} as const;

export const TIME_UNITS = {
  second: 1,
  seconds: 1,
  minute: 60,
  minutes: 60,
  hour: 3600,
  hours: 3600,
  day: 86_400,
  days: 86_400,
  week: 604_800,
  weeks: 604_800,
} as const;

export const NAMED_DAYS = { today: 0, yesterday: 1, tomorrow: -1 } as const;

export const keysOf = <Key extends string>(table: Readonly<Record<Key, unknown>>): Key[] =>
  Object.keys(table).filter((key): key is Key => key in table);

export const RESERVED = ["and", "or", "not", "let", "query", "when", "else"] as const;
export const KINDS = ["files", "directories", "links", "entries"] as const;
export const STAMPS = ["modified", "accessed", "changed", "created"] as const;
export const COUNTS = ["depth", "hardlinks", "inode"] as const;
export const SUBJECTS = ["name", "path", "wholepath"] as const;
export const PERMISSIONS = ["readable", "writable", "executable"] as const;
export const STATES = ["hidden", "empty", "broken"] as const;
export const FLAGS = [...STATES, ...PERMISSIONS, "true", "false"] as const;
export const SORT_KEYS = ["path", "name", "size", "modified"] as const;

// prettier-ignore
export const CLAUSES = [
  "in", "skip", "where", "follow", "one", "children", "sorted", "except", "limit", "from",
] as const;

// prettier-ignore
export const ACTIONS = [
  "print", "print0", "write", "list", "count", "total", "delete", "move", "copy", "rename", "run",
  "replace", "prune", "stop",
] as const;

/** These begin a clause or a step, and may still be start paths without quotes. */
export const ALSO_PATHS = ["except", "total", "move", "copy", "rename"] as const;

export const STEPS = [...ACTIONS, "when"] as const;

/** The words that begin a test of more than one word. */
// prettier-ignore
export const TESTS = [
  ...SUBJECTS, "target", "type", "leads", "size", ...COUNTS, ...STAMPS, "newer", "older", "same",
  "owner", "group", "mode", "exists", "contains", "succeeds",
] as const;

/** The words that only continue a clause, a test or an action. */
// prettier-ignore
export const PARTICLES = [
  "nothing", "filesystem", "first", "by", "ascending", "descending", "locate", "ignoring", "case",
  "matches", "to", "within", "more", "than", "ago", "since", "before", "as", "unknown", "has",
  "any", "lines", "recursively", "shell", "parallel", "parent", "confirm", "failure", "with", "git",
  "tracked", "human", "normalization", "including", "binary",
] as const;

export const KEYWORDS = [
  ...RESERVED,
  ...KINDS,
  ...CLAUSES,
  ...ACTIONS,
  ...TESTS,
  ...FLAGS,
  ...PARTICLES,
  ...FILE_TYPES,
  ...keysOf(SIZE_UNITS),
  ...keysOf(TIME_UNITS),
  ...keysOf(NAMED_DAYS),
];

export type Keyword = (typeof KEYWORDS)[number];
