import type { Field } from "../../../grammar/ir/index.ts";

/** What follows a `%` in the format of each family of stat, and the field that it prints. */
export interface Directive {
  readonly gnu: string;
  /** Absent where BSD's stat cannot print the same. */
  readonly bsd?: string;
  readonly field?: Pick<Field, "name" | "format">;
}

const FULL_TIME = "%Y-%m-%d %H:%M:%S.%N %z";
export const DIRECTIVES: readonly Directive[] = [
  { gnu: "n", bsd: "N", field: { name: "path" } },
  { gnu: "s", bsd: "z", field: { name: "size" } },
  { gnu: "b", bsd: "b", field: { name: "blocks" } },
  { gnu: "A", bsd: "Sp", field: { name: "permissions" } },
  { gnu: "U", bsd: "Su", field: { name: "owner" } },
  { gnu: "G", bsd: "Sg", field: { name: "group" } },
  { gnu: "u", bsd: "u", field: { name: "uid" } },
  { gnu: "g", bsd: "g", field: { name: "gid" } },
  { gnu: "i", bsd: "i", field: { name: "inode" } },
  { gnu: "h", bsd: "l", field: { name: "hardlinks" } },
  { gnu: "Y", bsd: "m", field: { name: "modified", format: "%s" } },
  { gnu: "X", bsd: "a", field: { name: "accessed", format: "%s" } },
  { gnu: "Z", bsd: "c", field: { name: "changed", format: "%s" } },
  { gnu: "W", bsd: "B" },
  { gnu: "d", bsd: "d" },
  { gnu: "o", bsd: "k" },
  { gnu: "%", bsd: "%" },
  { gnu: "a", field: { name: "mode" } },
  { gnu: "y", field: { name: "modified", format: FULL_TIME } },
  { gnu: "x", field: { name: "accessed", format: FULL_TIME } },
  { gnu: "z", field: { name: "changed", format: FULL_TIME } },
];
