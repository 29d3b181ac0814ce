import fc from "fast-check";
import { allowsInvalidNames, DAY, HOUR, isUtf8, MINUTE } from "../../support/tree.js";
import { canBeGuest, GUEST } from "../user.js";
import { favor, pick, weighted } from "./choices.js";

// No two differ only in case, which a Mac's disk would take for one name.
export const NAMES = [
  ...["a.c", "b.h", "Main.C", "x.tar.gz", "README", "x", "src", "lib", "tmp", ".hid", ".hid.c"],
  ...["a b.c", " ", "it's", 'q"q', "new\nline.c", "end\n", "tab\t1", "a*", "a?", "[x]", "[x].c"],
  ...["back\\slash", "-n", "-rf.c", "$HOME", "{}", "100%s", "!", "(", "a;b", "a:1", "é.c"],
  ...["cafe\u0301.c", "naïve"],
  ...(allowsInvalidNames ? ["bad\udcff.c"] : []),
];

export const UNLISTED_ID = 54321;
/** 2021-03-04 05:06:07 UTC, which queries name in several zones. */
const MOMENT = Date.UTC(2021, 2, 4, 5, 6, 7) / 1000;
/** Reading a file leaves its access time alone only while that is its latest time. */
const FAR_FUTURE = Date.UTC(2037, 0, 1) / 1000;

/** What every tree holds, so that queries can name start paths and reference files. */
const SKELETON = {
  "src/lib/a.c": "foo bar\n",
  "src/b.h": "TODO\n",
  "[x]/a.c": "",
  "a b/x": "foo\n",
  "-d/a.c": "bar\n",
  "(": { directory: true },
  tmp: { directory: true },
  ref: { text: "", age: 1.5 * DAY },
  "to-ref": { link: "ref", age: 400 * DAY },
  "to-lib": { link: "src/lib" },
};
const FOLDERS = ["src", "src/lib", "[x]", "a b", "-d", "tmp"];

const content = weighted(
  [6, pick("foo\n", "", "foo bar\nBar 12\n", "TODO: a.b\n\nfoo foo", "x", "-n\n$HOME *\n", "\n")],
  [2, pick("a/b & c\\d\r\n", "é foo\n", "\udcff foo\n", "it's 3.14\naXb\n")],
  [1, pick("caf\udce9\nfoo\n", "\x1b[1mbar\x01\f\vfoo\x7f\n", "\ufefffoo\n", "a\rfoo\r\n\r\n")],
  [1, pick(511, 512, 1000, 1023, 1024, 1025, 2048).map((size) => "z".repeat(size))],
);

// The last has its NUL beyond what a tool may look at to tell binary from text.
const binary = pick(
  "\0\0\0",
  "foo\n\0\n",
  "foo\0bar\n",
  "\0\udcff\nTODO foo",
  `foo\n${"z\n".repeat(50_000)}\0`,
);

// Every age is minutes away from any limit that a query can name.
const time = weighted(
  [
    5,
    pick(
      3 * HOUR,
      30 * MINUTE,
      90 * MINUTE,
      DAY / 2,
      1.5 * DAY,
      7.5 * DAY,
      400 * DAY,
      -DAY / 2,
    ).map((age) => ({ age })),
  ],
  [1, pick(0, -2, 2, 3 * HOUR, -3 * HOUR).map((offset) => ({ modified: MOMENT + offset }))],
);

const owner = weighted(
  [9, {}],
  [
    process.getuid() === 0 && 1,
    pick({ uid: UNLISTED_ID }, { gid: UNLISTED_ID }, { uid: 1, gid: 1 }),
  ],
);

const kind = weighted(
  [
    12,
    fc.record({
      text: content,
      mode: pick(0o644, 0o644, 0o600, 0o755, 0o654, 0o666, 0o444, 0o4711),
    }),
  ],
  [6, fc.record({ directory: pick(true), mode: pick(0o755, 0o755, 0o700, 0o1777) })],
  [3, fc.record({ link: pick("ref", "src/b.h", "nowhere", "no where\n", "../shelf", "to-ref") })],
  [1, pick({ pipe: true }, { hardlink: "ref" })],
  [favor("binary", 1, 8), binary.map((text) => ({ text }))],
);

/** A link to itself, to its own directory and to the top of the tree. */
const LOOPS = [{ link: "itself" }, { link: "here" }, { link: "." }];

/** What may not be read, entered or written, and a link through such a directory. */
const LOCKS = [
  ...[0o000, 0o200].map((mode) => ({ text: "foo\n", mode })),
  ...[0o000, 0o311, 0o555].map((mode) => ({ directory: true, mode })),
  { link: "../vault/a.c" },
].map((entry) => ({ ...entry, locked: true }));

const extra = (kind) =>
  fc.record({
    folder: fc.nat(30),
    name: pick(...NAMES),
    kind,
    time,
    owner,
    accessed: pick(FAR_FUTURE, FAR_FUTURE + 2 * DAY),
  });

function assemble(extras) {
  const tree = {};
  const add = (path, entry) => (tree[path] = { accessed: FAR_FUTURE, ...entry });
  const folders = [".", ...FOLDERS];
  for (const path of folders) add(path, { directory: true });
  for (const [path, entry] of Object.entries(SKELETON)) {
    add(path, typeof entry === "string" ? { text: entry } : entry);
  }
  for (const { folder, name, kind, time, owner, accessed } of extras) {
    const parent = folders[folder % folders.length];
    const path = parent === "." ? name : `${parent}/${name}`;
    if (Object.hasOwn(tree, path)) continue;
    const up = "../".repeat(path.split("/").length - 1);
    const link = kind.link && {
      link: { itself: `./${name}`, here: "." }[kind.link] ?? up + kind.link,
    };
    add(path, { ...kind, ...time, ...owner, accessed, ...link });
    if (kind.directory) folders.push(path, path);
  }
  return tree;
}

const occasional = (percent, kinds) =>
  weighted(
    [100 - percent, []],
    [percent, fc.array(extra(pick(...kinds)), { minLength: 1, maxLength: 3 })],
  );

const isValid = ({ text = "" }) => isUtf8(text) && !text.includes("\0");

/** The trees on which plain output is to find the same entries have both of these. */
export const hasValidText = (tree) =>
  Object.entries(tree).every(([path, entry]) => isUtf8(path) && isValid(entry));
export const hasLineNames = (tree) =>
  Object.entries(tree).every(([path, { link }]) => !`${path}${link}`.includes("\n"));

const restriction = weighted(
  [6, "none"],
  [favor("plain", 1, 10), "valid text"],
  [favor("plain", 3), "ordinary"],
);

export const trees = fc
  .tuple(
    occasional(canBeGuest ? favor("locked", 12, 90) : 0, LOCKS),
    fc.array(extra(kind), { maxLength: 30, size: "max" }),
    occasional(favor("loops", 15, 90), LOOPS),
    restriction,
  )
  .map(([locks, extras, loops, only]) => {
    const suits = ({ name, kind }) =>
      hasValidText({ [name]: kind }) && (only !== "ordinary" || hasLineNames({ [name]: kind }));
    return assemble([...locks, ...extras, ...loops].filter((one) => only === "none" || suits(one)));
  });

export const isLocked = (tree) => Object.values(tree).some(({ locked }) => locked);

export const unlocked = (tree) =>
  Object.fromEntries(
    Object.entries(tree).map(([path, entry]) => [
      path,
      entry.locked ? { ...entry, mode: undefined, locked: false } : entry,
    ]),
  );

/** The part of a tree that is not in every tree. */
export function extrasOf(tree) {
  const common = assemble([]);
  return Object.fromEntries(Object.entries(tree).filter(([path]) => !Object.hasOwn(common, path)));
}

/** The tree as `tree`, beside a directory that links can lead to without making a loop. */
export function withSurroundings(tree) {
  const all = {
    ".": { directory: true },
    ...(isLocked(tree) && { vault: { directory: true, mode: 0 }, "vault/a.c": { text: "foo\n" } }),
    shelf: { directory: true, accessed: FAR_FUTURE },
    "shelf/a.c": { text: "foo\n", accessed: FAR_FUTURE },
    "out.txt": { text: "stale\n" },
    ...Object.fromEntries(
      Object.entries(tree).map(([path, entry]) => [
        path === "." ? "tree" : `tree/${path}`,
        entry.hardlink ? { hardlink: `tree/${entry.hardlink}` } : entry,
      ]),
    ),
  };
  if (!isLocked(tree) && process.getuid() === 0) return all;
  // The system clears the setuid bit of a file that anyone but root writes to.
  const owned = ({ mode, ...entry }) => ({ ...entry, ...GUEST, mode: mode && mode & ~0o4000 });
  return Object.fromEntries(Object.entries(all).map(([path, entry]) => [path, owned(entry)]));
}
