// The file system, as a search sees it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { posix } from "node:path";
import { fromBytes, toBytes } from "../../support/tree.js";

export function attempt(action) {
  try {
    return action() ?? true;
  } catch (error) {
    if (!error.syscall) throw error;
    return undefined;
  }
}

/** The stats, or undefined if the path leads nowhere. Throws if it may not be looked at. */
export function lookAt(look, place) {
  try {
    return look(place);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP"].includes(error.code)) return undefined;
    throw error;
  }
}

export function typeOf(stats) {
  if (stats.isFile()) return "file";
  if (stats.isDirectory()) return "directory";
  return stats.isSymbolicLink() ? "link" : "pipe";
}

export const locate = (cwd, path) => toBytes(path.startsWith("/") ? path : `${cwd}/${path}`);
export const isRoot = ({ name }) => [".", "..", "/"].includes(name);

/** The path with no link in its directories, or undefined if those are not there. */
export function realPath(cwd, path) {
  const folder = attempt(() => fs.realpathSync.native(locate(cwd, posix.dirname(path)), "buffer"));
  return folder && `${fromBytes(folder)}/${posix.basename(path)}`;
}

export const readText = (entry) => fromBytes(fs.readFileSync(entry.place));
export const namesIn = (entry) => fs.readdirSync(entry.place, "buffer").map(fromBytes).sort();
export const linkText = (entry) =>
  entry.type === "link" ? fromBytes(fs.readlinkSync(entry.place, "buffer")) : undefined;

/** The entry as it is now, or undefined if nothing is there. */
export function entryAt({ cwd, follow }, start, names) {
  const path = [start === "/" && names.length > 0 ? "" : start, ...names].join("/");
  const place = locate(cwd, path);
  const own = attempt(() => fs.lstatSync(place));
  if (!own) return undefined;
  const follows = follow === "links" || (follow === "starts" && names.length === 0);
  const stats = (follows && attempt(() => fs.statSync(place))) || own;
  const name = path.split("/").at(-1) || "/";
  return { start, names, path, place, name, stats, type: typeOf(stats), ownType: typeOf(own) };
}

const principals = new Map();

/** The name that `ls` gives the entry's owner or group: its number, if it has no name. */
export function principalOf(role, { stats, place }) {
  const key = `${role} ${role === "owner" ? stats.uid : stats.gid}`;
  if (!principals.has(key)) {
    const octal = [...place].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
    const flags = stats.isSymbolicLink() ? "-ldq" : "-ldqL";
    const script = `p=$(printf '${octal}.'); ls ${flags} "\${p%.}"`;
    const columns = execFileSync("sh", ["-c", script], { encoding: "latin1" }).split(/\s+/);
    principals.set(key, columns[role === "owner" ? 2 : 3]);
  }
  return principals.get(key);
}
