/** Offsets into the source, in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** For nodes that no source text stands behind. */
export const NO_SPAN: Span = { start: 0, end: 0 };

/** What a use of a parameter demands of its value. Only `text` may be empty. */
export type ParameterType = "text" | "path" | "pattern" | "owner" | "number" | "mode" | "date";

export interface Parameter {
  readonly kind: "parameter";
  readonly name: string;
  readonly type: ParameterType;
  readonly span: Span;
}

/** Shell text from an existing command, such as `"$dir"` or `$(pwd)`, written back as it stands. */
export interface Opaque {
  readonly kind: "opaque";
  readonly source: string;
  readonly span: Span;
}

/** A value that is known only when the search runs. */
export type Unknown = Parameter | Opaque;

/** Pieces that join into one string. No literal is empty, and no two literals are adjacent. */
export type Text = readonly (string | Unknown)[];

/** A file's path. With `home`, `text` follows the home directory, and is empty or starts with `/`. */
export interface PathValue {
  readonly home: boolean;
  readonly text: Text;
  readonly span: Span;
}

/** `value * scale + offset`, where the value is a whole number of zero or more. */
export interface UnknownAmount {
  readonly value: Unknown;
  readonly scale: number;
  readonly offset: number;
}

/** A whole number, in the base unit of its place: bytes, seconds or a plain count. */
export type Amount = number | UnknownAmount;

export interface CalendarMoment {
  readonly kind: "calendar";
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** Minutes east of UTC. Absent for local time where the search runs. */
  readonly offsetMinutes?: number;
}

/** The local midnight that began a day: 0 is `today`, 1 `yesterday`, -1 `tomorrow`. */
export interface Midnight {
  readonly kind: "midnight";
  readonly daysAgo: number;
}

export type Moment = CalendarMoment | Midnight | Unknown;

export const FIELD_NAMES = [
  "path",
  "name",
  "stem",
  "ext",
  "parent",
  "relative",
  "start",
  "depth",
  "type",
  "size",
  "blocks",
  "mode",
  "permissions",
  "owner",
  "group",
  "uid",
  "gid",
  "inode",
  "hardlinks",
  "target",
  "modified",
  "accessed",
  "changed",
] as const;

export type FieldName = (typeof FIELD_NAMES)[number];

export interface Field {
  readonly kind: "field";
  readonly name: FieldName;
  /** strftime directives, on the three times only. Absent for `%Y-%m-%d %H:%M:%S`. */
  readonly format?: string;
  /** `{size:human}`, which takes no width. */
  readonly human?: true;
  /** Pads with spaces to this many bytes: `{size:>10}` is 10, `{name:<10}` is -10. */
  readonly width?: number;
  readonly span: Span;
}

/** `{paths}`: a whole batch of paths, a word each. */
export interface Paths {
  readonly kind: "paths";
  readonly span: Span;
}

export type Template = readonly (string | Unknown | Field)[];

/** A path that is worked out for each entry. `home` is as in `PathValue`. */
export interface PathTemplate {
  readonly home: boolean;
  readonly template: Template;
  readonly span: Span;
}

/** A template inside a command, where `{paths}` may stand too. */
export type CommandTemplate = readonly (string | Unknown | Field | Paths)[];

export const isField = (part: CommandTemplate[number] | undefined): part is Field =>
  typeof part === "object" && part.kind === "field";

/** `{path}` with no padding. */
export const isBarePath = (part: CommandTemplate[number] | undefined): boolean =>
  isField(part) && part.name === "path" && part.width === undefined;

/** Drops empty literals and joins adjacent ones. */
export function joinLiterals<Part>(parts: Iterable<string | Part>): (string | Part)[] {
  const joined: (string | Part)[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (typeof part === "string" && typeof last === "string")
      joined[joined.length - 1] = last + part;
    else if (part !== "") joined.push(part);
  }
  return joined;
}

/** The string that the parts spell, if all of them are literal. */
export function literalOf(parts: readonly unknown[]): string | undefined {
  return parts.every((part) => typeof part === "string") ? parts.join("") : undefined;
}
