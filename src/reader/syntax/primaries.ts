import type { Primary } from "./types.ts";

export interface PrimaryShape {
  readonly role: Primary["role"];
  readonly arity: number | "command";
}

const SHAPES: readonly [role: Primary["role"], arity: PrimaryShape["arity"], names: string][] = [
  ["option", 0, "-depth -d -xdev -mount -follow -daystart -noleaf -warn -nowarn"],
  ["option", 0, "-ignore_readdir_race -noignore_readdir_race -help --help -version --version"],
  ["option", 1, "-maxdepth -mindepth -regextype -files0-from"],
  ["test", 0, "-empty -true -false -nouser -nogroup -readable -writable -executable"],
  ["test", 0, "-acl -sparse -xattr"],
  ["test", 1, "-name -iname -path -ipath -wholename -iwholename -lname -ilname -regex -iregex"],
  ["test", 1, "-type -xtype -size -perm -links -inum -samefile -user -group -uid -gid"],
  ["test", 1, "-mtime -atime -ctime -Btime -mmin -amin -cmin -Bmin -used"],
  ["test", 1, "-newer -anewer -cnewer -mnewer -Bnewer -since -asince -csince"],
  ["test", 1, "-fstype -flags -context -xattrname"],
  ["action", 0, "-print -print0 -printx -ls -delete -rm -prune -quit -exit"],
  ["action", 1, "-printf -fprint -fprint0 -fls"],
  ["action", 2, "-fprintf"],
  ["action", "command", "-exec -execdir -ok -okdir"],
];

const PRIMARIES = new Map<string, PrimaryShape>(
  SHAPES.flatMap(([role, arity, names]) => names.split(" ").map((name) => [name, { role, arity }])),
);

export const PRIMARY_NAMES: readonly string[] = [...PRIMARIES.keys(), "-newermt"];

/** `-newermt`, `-newerac` and the rest of that family. */
export const NEWER_XY = /^-newer([aBcm])([aBcmt])$/;

/** The shape of a primary that some find has. */
export function shapeOf(name: string): PrimaryShape | undefined {
  return NEWER_XY.test(name) ? { role: "test", arity: 1 } : PRIMARIES.get(name);
}

/** Whether it turns the implicit `-print` off, as every action but `-prune` and `-quit` does. */
export function replacesImplicitPrint({ role, name }: Primary): boolean {
  return role === "action" && !["-prune", "-quit", "-exit"].includes(name);
}
