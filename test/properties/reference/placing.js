// `move`, `copy` and `rename`. Each gives whether it went well.
import fs from "node:fs";
import { posix } from "node:path";
import { toBytes } from "../../support/tree.js";
import { attempt, isRoot, locate, realPath } from "./entries.js";

/** The nearest directory on the way to the path that is there already. */
function nearestFolder(cwd, path) {
  const folder = posix.dirname(path);
  return attempt(() => fs.lstatSync(locate(cwd, folder))) ? folder : nearestFolder(cwd, folder);
}

function makeWay(cwd, path) {
  const folder = posix.dirname(path);
  if (folder === nearestFolder(cwd, path)) return;
  makeWay(cwd, folder);
  if (!/(?:^|\/)\.\.?$/.test(folder)) fs.mkdirSync(locate(cwd, folder));
}

function duplicate({ place, ownType }, there) {
  if (ownType === "link") return fs.symlinkSync(fs.readlinkSync(place, "buffer"), there);
  const { mode, atimeMs, mtimeMs } = fs.lstatSync(place);
  fs.writeFileSync(there, fs.readFileSync(place));
  fs.chmodSync(there, mode);
  fs.utimesSync(there, atimeMs / 1000, mtimeMs / 1000);
}

export function place(verb, entry, destination, cwd) {
  if (verb === "move" && isRoot(entry)) return true;
  if (destination === "") return false;
  const path = destination.endsWith("/") ? destination + entry.name : destination;
  const [own, there] = [realPath(cwd, entry.path), locate(cwd, path)];
  if (attempt(() => fs.lstatSync(there))) return verb === "move" && own === realPath(cwd, path);
  const folder = realPath(cwd, `${nearestFolder(cwd, path)}/x`);
  if (entry.ownType === "directory" && folder?.startsWith(`${own}/`)) return false;
  const transfer = () => {
    makeWay(cwd, path);
    if (verb === "move") fs.renameSync(entry.place, there);
    else duplicate(entry, there);
  };
  return Boolean(attempt(transfer));
}

export function rename(entry, name, cwd) {
  if (name === entry.name || isRoot(entry)) return true;
  if (name === "" || name.includes("/") || toBytes(name).length > 255) return false;
  return place("move", entry, entry.path.slice(0, -entry.name.length) + name, cwd);
}

/** The same order, but a directory waits until the last entry inside it has had its turn. */
export function contentsFirst(entries) {
  const [ordered, waiting] = [[], []];
  const holds = (folder, { path }) => path.startsWith(`${folder.path}/`);
  for (const [index, entry] of entries.entries()) {
    const rest = entries.slice(index + 1);
    waiting.push(entry);
    waiting.sort((a, b) => b.path.length - a.path.length);
    for (const one of waiting.filter((folder) => !rest.some((later) => holds(folder, later))))
      ordered.push(...waiting.splice(waiting.indexOf(one), 1));
  }
  return ordered;
}
