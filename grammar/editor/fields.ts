import type { FieldName } from "../ir/index.ts";

/** One line on each field of a template. */
export const FIELD_MEANINGS: Readonly<Record<FieldName | "paths", string>> = {
  path: "The path as find prints it.",
  paths: "A whole batch of paths, a word each.",
  name: "The last component of the path.",
  stem: "The name without its extension.",
  ext: "The extension, without its dot.",
  parent: "The directory that holds the entry, as `dirname` gives it.",
  relative: "The path below the start path.",
  start: "The start path under which the entry was found.",
  depth: "The levels below the start path.",
  type: "The type as find's letter: `f`, `d`, `l`, `p`, `s`, `b` or `c`.",
  size: "The size in bytes; `{size:human}` gives `1.5 MiB`.",
  blocks: "The disk space used, in blocks of 512 bytes.",
  mode: "The permission bits in octal, as `644`.",
  permissions: "The type and permissions, as `-rw-r--r--`.",
  owner: "The owner's name.",
  group: "The group's name.",
  uid: "The owner's number.",
  gid: "The group's number.",
  inode: "The inode number.",
  hardlinks: "The number of hard links.",
  target: "The text of a link.",
  modified: "When the contents last changed; `{modified:%F}` picks a format.",
  accessed: "When the contents were last read; `{accessed:%F}` picks a format.",
  changed: "When the contents or the metadata last changed; `{changed:%F}` picks a format.",
};
