import type { Glob, GlobSubject, Needle, Regex } from "./patterns.ts";
import type {
  Amount,
  CommandTemplate,
  Moment,
  ParameterType,
  PathTemplate,
  PathValue,
  Span,
  Template,
  Text,
  Unknown,
} from "./values.ts";

type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; span: Span } & Fields>;

export const FILE_TYPES = [
  "file",
  "directory",
  "link",
  "pipe",
  "socket",
  "block",
  "character",
] as const;

export type FileType = (typeof FILE_TYPES)[number];
export type Comparison = "<" | "<=" | "=" | "!=" | ">=" | ">";
export type Stamp = "modified" | "accessed" | "changed" | "created";

/** An owner or a group. An unknown `name` that is all digits counts as a number. */
export type Principal =
  | { readonly kind: "name"; readonly name: Text }
  | { readonly kind: "id"; readonly id: number }
  /** An id that no user or group has. */
  | { readonly kind: "unlisted" };

/** A question about one entry, with no effects. */
export type Test =
  /** Any of the globs matches. */
  | Node<"glob", { subject: GlobSubject; globs: readonly Glob[]; ignoreCase: boolean }>
  /** `path` never matches a start path. */
  | Node<"matches", { subject: "name" | "path" | "wholepath"; regex: Regex }>
  | Node<"type", { types: readonly FileType[] }>
  /** `leads to TYPE`: the type once links are followed. A broken link has none. */
  | Node<"leadsTo", { types: readonly FileType[] }>
  | Node<"hidden">
  | Node<"empty">
  | Node<"broken">
  | Node<
      "compare",
      { measure: "size" | "depth" | "hardlinks" | "inode"; operator: Comparison; amount: Amount }
    >
  /** The age is under `seconds`. `more than … ago` is its negation. */
  | Node<"within", { stamp: Stamp; seconds: Amount }>
  /** At or after the moment. `before` is its negation. */
  | Node<"since", { stamp: Stamp; moment: Moment }>
  /** Strictly, against the modification time of `file`, which is followed if it is a link. */
  | Node<"relativeAge", { stamp: Stamp; relation: "newer" | "older"; file: PathValue }>
  /** The same inode as `file`, which is followed if it is a link. */
  | Node<"sameAs", { file: PathValue }>
  | Node<"ownedBy", { role: "owner" | "group"; principal: Principal }>
  /** `bits` are within 0o7777. An unknown value is octal. */
  | Node<"mode", { match: "exact" | "all" | "any"; bits: number | Unknown }>
  | Node<"access", { permission: "readable" | "writable" | "executable" }>
  /** Something has that path, be it a broken link. */
  | Node<"exists", { path: PathTemplate }>
  | Node<"contains", { needle: Needle }>;

export type Command =
  /** Run with no shell. `{paths}` is only ever a word of its own. */
  | { readonly kind: "words"; readonly words: readonly CommandTemplate[] }
  /** Run by `sh -c`. The literals are script text; all else arrives as arguments. */
  | { readonly kind: "shell"; readonly script: CommandTemplate };

export interface GroupReference {
  readonly kind: "group";
  /** 0 is the whole match. */
  readonly index: number;
}

export type Replacement = readonly (string | Unknown | GroupReference)[];

export type Action =
  /** `print`, `print0` and `write`. A bare `print` has the template `{path}`. */
  | Node<"print", { template: Template; terminator: "\n" | "\0" | ""; to?: PathValue }>
  | Node<"printLines", { needle: Needle; to?: PathValue }>
  | Node<"list", { to?: PathValue }>
  | Node<"count">
  /** `total size`: like `count`, with the sum of the sizes. */
  | Node<"total", { human: boolean }>
  | Node<"delete", { recursive: boolean }>
  | Node<
      "run",
      {
        command: Command;
        /** `"auto"` for a bare `in parallel`. */
        parallel?: Amount | "auto";
        fromParent: boolean;
        confirm: boolean;
        ignoreFailure: boolean;
      }
    >
  /** Without `includingBinary`, it passes over a file that holds a NUL byte. */
  | Node<"replace", { needle: Needle; replacement: Replacement; includingBinary: boolean }>
  /** A destination that ends in `/` once it is filled in is a directory, and the entry keeps its name. */
  | Node<"move", { destination: PathTemplate }>
  | Node<"copy", { destination: PathTemplate }>
  /** Replaces the first match in the entry's name. */
  | Node<"rename", { regex: Regex; replacement: Replacement }>
  | Node<"prune">
  | Node<"stop">;

export type Expression =
  | Test
  | Node<"constant", { value: boolean }>
  | Node<"not", { operand: Expression }>
  | Node<"and", { operands: readonly Expression[] }>
  | Node<"or", { operands: readonly Expression[] }>
  /** A `let` name. The optimizer always expands these, so no back end meets one. */
  | Node<"reference", { definition: Definition }>
  /** The command exits 0. Its failure is an answer, not trouble. */
  | Node<"succeeds", { command: Command }>
  /** An action inside a condition, as find allows: true when the action went well. */
  | Node<"effect", { action: Action }>;

export type When = Node<
  "when",
  { condition: Expression; then: readonly Step[]; otherwise: readonly Step[] }
>;

export type Step = Action | When;

export interface Sorting {
  readonly key: "path" | "name" | "size" | "modified";
  readonly descending: boolean;
  readonly span: Span;
}

/** Entries outside these depths reach neither `where` nor the steps. `skip` still sees shallower ones. */
export interface DepthLimits {
  readonly min: Amount;
  readonly max?: Amount;
}

export interface Search {
  /** `entries` is every type. */
  readonly types: readonly FileType[];
  /** Never empty. Literal ones have no trailing slash but for `/`, and no leading `-`. */
  readonly starts: readonly PathValue[];
  /** All `skip` conditions, joined by `or`; the constant false when there are none. */
  readonly skip: Expression;
  /** All `where` conditions, joined by `and`; the constant true when there are none. */
  readonly where: Expression;
  /** Only the optimizer and the reader of commands narrow these. */
  readonly depth: DepthLimits;
  readonly follow: "starts" | "links" | "nothing";
  readonly oneFilesystem: boolean;
  /** As written, until the optimizer sets it for an action that needs it and can meet a directory. */
  readonly childrenFirst: boolean;
  readonly sorted?: Sorting;
  /** Only with `sorted`. These entries are dropped before `limit` counts. */
  readonly exceptFirst?: { readonly count: Amount; readonly span: Span };
  readonly limit?: { readonly count: Amount; readonly span: Span };
  readonly locate?: { readonly database?: PathValue; readonly span: Span };
  /** `from git`, never with `locate`. Without `tracked`, untracked files that are not ignored come too. */
  readonly git?: { readonly tracked: boolean; readonly span: Span };
  /** Empty only until the optimizer makes the implicit `print` explicit. */
  readonly steps: readonly Step[];
  readonly span: Span;
}

export interface Definition {
  readonly name: string;
  readonly condition: Expression;
  /** The name's own span. */
  readonly span: Span;
}

export interface ParameterDeclaration {
  readonly name: string;
  /** The strictest type among its uses. */
  readonly type: ParameterType;
  /** As `--set` would spell it. */
  readonly default?: string;
  readonly span: Span;
}

export interface Query {
  /** Absent for the unnamed search. */
  readonly name?: string;
  /** The lines of the comment directly above it, without their `# `. */
  readonly comment: readonly string[];
  /** As declared; for the unnamed search, in order of first use. */
  readonly parameters: readonly ParameterDeclaration[];
  readonly search: Search;
  readonly span: Span;
}

export interface Program {
  readonly definitions: readonly Definition[];
  /** The unnamed search, if there is one, is last. */
  readonly queries: readonly Query[];
}

export type NodeOf<Kind extends (Expression | Step)["kind"]> = Extract<
  Expression | Step,
  { kind: Kind }
>;
