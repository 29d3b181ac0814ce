import fs from "node:fs";
import { MINUTE } from "../../support/tree.js";
import {
  attempt,
  linkText,
  locate,
  lookAt,
  namesIn,
  principalOf,
  readText,
  typeOf,
} from "./entries.js";
import { timeOf } from "./fields.js";
import { linesOf } from "./text.js";

const ACCESS = {
  readable: fs.constants.R_OK,
  writable: fs.constants.W_OK,
  executable: fs.constants.X_OK,
};

function subjectOf(subject, entry) {
  if (subject === "name") return entry.name;
  if (subject === "path") return entry.names.length > 0 ? entry.names.join("/") : undefined;
  return subject === "target" ? linkText(entry) : entry.path;
}

function compare(a, operator, b) {
  return { "<": a < b, "<=": a <= b, "=": a === b, "!=": a !== b, ">=": a >= b, ">": a > b }[
    operator
  ];
}

function instantOf(moment) {
  if (moment.kind === "midnight") {
    const today = new Date();
    return new Date(today.getFullYear(), today.getMonth(), today.getDate() - moment.daysAgo);
  }
  const { year, month, day, hour, minute, second, offsetMinutes } = moment;
  const parts = [year, month - 1, day, hour, minute, second];
  return offsetMinutes === undefined
    ? new Date(...parts)
    : Date.UTC(...parts) - offsetMinutes * 60_000;
}

const followed = (entry) => lookAt(fs.statSync, entry.place);

/** `access` asks for the real user, who stays root while the reference acts as the tree's owner. */
function mayAccess(place, bit) {
  if (process.geteuid() === process.getuid())
    return Boolean(attempt(() => fs.accessSync(place, bit)));
  return Boolean(attempt(() => fs.statSync(place))?.mode & (bit << 6));
}

/** Each takes the test, the entry and the state of the search, and throws if it cannot tell. */
export const TESTS = {
  glob(test, entry, { text }) {
    const subject = subjectOf(test.subject, entry);
    return subject !== undefined && text.glob(test, subject);
  },
  matches(test, entry, { text }) {
    const subject = subjectOf(test.subject, entry);
    return subject !== undefined && text.finds(test.regex, subject);
  },
  type: ({ types }, entry) => types.includes(entry.type),
  leadsTo: ({ types }, entry) =>
    Boolean(followed(entry)) && types.includes(typeOf(followed(entry))),
  hidden: (_, { name }) => name.startsWith(".") && name !== "." && name !== "..",
  empty: (_, entry) =>
    entry.type === "directory"
      ? namesIn(entry).length === 0
      : entry.type === "file" && entry.stats.size === 0,
  broken: (_, entry) => entry.type === "link" && !followed(entry),
  compare({ measure, operator, amount }, { stats, names }) {
    const values = {
      size: stats.size,
      depth: names.length,
      hardlinks: stats.nlink,
      inode: stats.ino,
    };
    return compare(values[measure], operator, amount);
  },
  within({ stamp, seconds }, { stats }, { doubt }) {
    const beyond = Date.now() - timeOf(stats, stamp) - seconds * 1000;
    // A change time cannot be set, so it lies on the boundary of `within 0 days`.
    if (Math.abs(beyond) < 1000 * MINUTE) doubt();
    return beyond < 0;
  },
  since: ({ stamp, moment }, { stats }) => timeOf(stats, stamp) >= instantOf(moment),
  relativeAge: ({ stamp, relation, file }, { stats }, { references }) =>
    compare(timeOf(stats, stamp), relation === "newer" ? ">" : "<", references.get(file).mtimeMs),
  sameAs: ({ file }, { stats }, { references }) => stats.ino === references.get(file).ino,
  ownedBy({ role, principal }, entry) {
    const id = role === "owner" ? entry.stats.uid : entry.stats.gid;
    if (principal.kind === "id") return id === principal.id;
    const name = principalOf(role, entry);
    if (principal.kind === "unlisted") return name === String(id);
    return [name, String(id)].includes(principal.name.join(""));
  },
  mode({ match, bits }, { stats }) {
    if (match === "exact") return (stats.mode & 0o7777) === bits;
    return match === "all" ? (stats.mode & bits) === bits : (stats.mode & bits) !== 0;
  },
  access: ({ permission }, { place }) => mayAccess(place, ACCESS[permission]),
  exists({ path }, entry, { cwd, spellFor }) {
    const sought = spellFor(path, entry);
    return sought !== "" && Boolean(lookAt(fs.lstatSync, locate(cwd, sought)));
  },
  contains({ needle }, entry, { text, doubt }) {
    if (entry.type !== "file") return false;
    const content = readText(entry);
    const found = linesOf(content).some((line) => text.finds(needle, line));
    // Some greps stop at a NUL, and some take it for the end of a line.
    const foundInPiece = () => content.split(/[\0\n]/).some((piece) => text.finds(needle, piece));
    if (content.includes("\0") && (found || foundInPiece())) doubt();
    return found;
  },
};
