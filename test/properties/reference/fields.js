import { posix } from "node:path";
import { toBytes } from "../../support/tree.js";
import { linkText, principalOf } from "./entries.js";

const STAMPS = {
  modified: "mtimeMs",
  accessed: "atimeMs",
  changed: "ctimeMs",
  created: "birthtimeMs",
};
const LETTERS = { file: "f", directory: "d", link: "l", pipe: "p" };
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");

export const timeOf = (stats, stamp) => stats[STAMPS[stamp]];

function strftime(format, time) {
  const date = new Date(Math.floor(time));
  const two = (number) => String(number).padStart(2, "0");
  const directives = {
    Y: () => date.getFullYear(),
    y: () => two(date.getFullYear() % 100),
    m: () => two(date.getMonth() + 1),
    b: () => MONTHS[date.getMonth()],
    d: () => two(date.getDate()),
    a: () => WEEKDAYS[date.getDay()],
    H: () => two(date.getHours()),
    M: () => two(date.getMinutes()),
    S: () => two(date.getSeconds()),
    F: () => strftime("%Y-%m-%d", time),
    T: () => strftime("%H:%M:%S", time),
    s: () => Math.floor(time / 1000),
    "%": () => "%",
  };
  return format.replace(/%(.)/g, (_, letter) => directives[letter]());
}

function permissions({ type, stats: { mode } }) {
  const letters = [..."rwxrwxrwx"].map((letter, at) => (mode & (0o400 >> at) ? letter : "-"));
  for (const [at, bit, letter] of [
    [2, 0o4000, "s"],
    [5, 0o2000, "s"],
    [8, 0o1000, "t"],
  ]) {
    if (mode & bit) letters[at] = letters[at] === "x" ? letter : letter.toUpperCase();
  }
  return (type === "file" ? "-" : LETTERS[type]) + letters.join("");
}

function splitName(name) {
  const dot = name === ".." ? -1 : name.lastIndexOf(".");
  return dot > 0 ? [name.slice(0, dot), name.slice(dot + 1)] : [name, ""];
}

const FIELDS = {
  path: ({ path }) => path,
  name: ({ name }) => name,
  stem: ({ name }) => splitName(name)[0],
  ext: ({ name }) => splitName(name)[1],
  parent: ({ path }) => posix.dirname(path),
  relative: ({ names }) => names.join("/"),
  start: ({ start }) => start,
  depth: ({ names }) => names.length,
  type: ({ type }) => LETTERS[type],
  size: ({ stats }) => stats.size,
  blocks: ({ stats }) => stats.blocks,
  mode: ({ stats }) => (stats.mode & 0o7777).toString(8),
  permissions,
  owner: (entry) => principalOf("owner", entry),
  group: (entry) => principalOf("group", entry),
  uid: ({ stats }) => stats.uid,
  gid: ({ stats }) => stats.gid,
  inode: ({ stats }) => stats.ino,
  hardlinks: ({ stats }) => stats.nlink,
  target: (entry) => linkText(entry) ?? "",
};

export function humanSize(bytes) {
  const power = [1, 2, 3].findLast((exponent) => bytes >= 1024 ** exponent);
  if (!power) return `${bytes} B`;
  return `${(Math.floor((bytes * 10) / 1024 ** power) / 10).toFixed(1)} ${" KMG"[power]}iB`;
}

export function fieldText({ name, format = "%F %T", width = 0, human }, entry) {
  if (human) return humanSize(entry.stats.size);
  if (name in STAMPS) return strftime(format, timeOf(entry.stats, name));
  const text = String(FIELDS[name](entry));
  const padding = " ".repeat(Math.max(0, Math.abs(width) - toBytes(text).length));
  return width > 0 ? padding + text : text + padding;
}

export const fill = (template, entry) =>
  template.map((part) => (typeof part === "string" ? part : fieldText(part, entry))).join("");
