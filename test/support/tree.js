// Trees as data. Names are bytes: in these strings, U+DC80 to U+DCFF stand for the bytes 0x80 to
// 0xFF where those are not UTF-8.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { scratch } from "./scratch.js";

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const STRAY_BYTE = /([\udc80-\udcff])/u;
const UTF8_OR_BYTE =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

export function toBytes(text) {
  if (!STRAY_BYTE.test(text)) return Buffer.from(text);
  const pieces = text.split(STRAY_BYTE);
  return Buffer.concat(
    pieces.map((piece, at) =>
      at % 2 ? Buffer.of(piece.charCodeAt(0) - 0xdc00) : Buffer.from(piece),
    ),
  );
}

export function fromBytes(bytes) {
  return bytes
    .toString("latin1")
    .replace(UTF8_OR_BYTE, (found, character) =>
      character
        ? Buffer.from(character, "latin1").toString()
        : String.fromCharCode(0xdc00 + found.charCodeAt(0)),
    );
}

export const isUtf8 = (text) => !STRAY_BYTE.test(text);

/** False on macOS, whose disks refuse such names. */
export const allowsInvalidNames = (() => {
  try {
    fs.writeFileSync(toBytes(join(scratch(), "\udcff")), "");
    return true;
  } catch {
    return false;
  }
})();

/**
 * A path and what is there: a file's text, or an object with `text`, `size` (of zeros),
 * `directory`, `pipe`, `link` (its text) or `hardlink` (another path of the tree), and with any of
 * `mode`, `uid`, `gid`, `age` (seconds), `modified` and `accessed` (seconds since 1970).
 * Parents are made as needed.
 */
export const FIXTURE = {
  ".profile": "umask 022\n",
  "NOTES.txt": "first\nFIXME: tidy up\nlast",
  ".git/HEAD": "ref: main\n",
  ".git/hooks/check.py": "# FIXME\n",
  "app/main.py": "import util\n# FIXME: slow\nprint(1)\n",
  "app/util.py": "grey = 1  # grey, not green\n",
  "app/util.pyc": { size: 10 },
  "app/.secret.py": "key = 7\n",
  "app/core/db.py": "version = 3.14\n",
  "app/core/cache/db.pyc": { size: 20 },
  "app/core/tests/test_db.py": "assert True\n",
  "app/tests/test_main.py": "assert grey\n",
  "vendor/pkg/mod.py": "# FIXME upstream\n",
  "vendor/pkg/mod.pyc": { size: 30 },
  "cache/keep/pin": "pinned\n",
  "cache/tmp/blob": "blob\n",
  "hollow/inner/core": { directory: true },
  "sized/0": "",
  "sized/1": { size: 1 },
  "sized/999": { size: 999 },
  "sized/1023": { size: 1023 },
  "sized/1024": { size: 1024 },
  "sized/1025": { size: 1025 },
  "sized/2M": { size: 2 * 1024 * 1024 },
  "aged/future.log": { text: "f\n", age: -2 * DAY },
  "aged/minutes.log": { text: "m\n", age: 20 * MINUTE },
  "aged/hours.log": { text: "h\n", age: 12 * HOUR },
  "aged/day.log": { text: "d\n", age: 1.5 * DAY },
  "aged/week.log": { text: "w\n", age: 7.5 * DAY },
  "aged/morning.log": { text: "am\n", modified: Date.UTC(2019, 4, 6, 9, 30) / 1000 },
  "aged/noon.log": { text: "noon\n", modified: Date.UTC(2019, 4, 6, 12) / 1000 },
  "modes/private": { text: "p\n", mode: 0o600 },
  "modes/script": { text: "grey\n", mode: 0o755 },
  "modes/group-only": { text: "g\n", mode: 0o654 },
  "modes/shared": { text: "s\n", mode: 0o666 },
  "names/two words": "FIXME\n",
  'names/it\'s "so"': "quotes\n",
  "names/line\nbreak": "FIXME\n",
  "names/-delete": "dash\n",
  "names/st*r": "star\n",
  "names/stair": "stair\n",
  "names/back\\slash": "backslash\n",
  "names/$(echo ran)": "dollar\n",
  "names/{}": "braces\n",
  "names/naïve": "naïve\n",
  "names/raw\udcfe": "\udcfe FIXME grey\n",
  "set [a]/in.py": "pass\n",
  "set [a]/sub/deep.py": "pass\n",
  "-flag/x.txt": "x\n",
  "links/app": { link: "../app/core" },
  "links/notes": { link: "../NOTES.txt" },
  "links/nowhere": { link: "missing" },
  "special/fifo": { pipe: true },
  "special/one": "twin\n",
  "special/two": { hardlink: "special/one" },
};

const sparePipes = [];

/** Node cannot make a pipe, so one process makes many. */
function makePipe(path) {
  if (sparePipes.length === 0) {
    const folder = scratch();
    sparePipes.push(...Array.from({ length: 200 }, (_, index) => join(folder, String(index))));
    execFileSync("mkfifo", sparePipes);
  }
  fs.renameSync(sparePipes.pop(), path);
}

function withParents(entries) {
  const all = new Map([[".", { directory: true }]]);
  for (const [path, entry] of Object.entries(entries)) {
    if (!allowsInvalidNames && !isUtf8(path)) continue;
    for (const { index } of path.matchAll(/\//g)) {
      if (!all.has(path.slice(0, index))) all.set(path.slice(0, index), { directory: true });
    }
    all.set(path, typeof entry === "string" ? { text: entry } : entry);
  }
  return all;
}

function removeTree(root) {
  try {
    fs.rmSync(root, { recursive: true, force: true });
  } catch {
    execFileSync("chmod", ["-R", "u+rwx", root]);
    fs.rmSync(root, { recursive: true, force: true });
  }
}

const mayRead = ({ mode }) => process.getuid?.() === 0 || (mode & 0o400) !== 0;

/** Builds the tree at `root`, in place of whatever is there, and returns `root`. */
export function buildTree(entries = FIXTURE, root = join(scratch(), "tree"), now = Date.now()) {
  const at = (path) => toBytes(join(root, path));
  const all = withParents(entries);
  removeTree(root);
  for (const [path, entry] of all) {
    if (entry.directory) fs.mkdirSync(at(path));
    else if (entry.pipe) makePipe(at(path));
    else if (entry.link) fs.symlinkSync(toBytes(entry.link), at(path));
    else if (!entry.hardlink) {
      fs.writeFileSync(at(path), toBytes(entry.text ?? ""));
      if (entry.size) fs.truncateSync(at(path), entry.size);
    }
  }
  for (const [path, { hardlink }] of all) if (hardlink) fs.linkSync(at(hardlink), at(path));
  // A directory may be locked, so its contents come first.
  for (const [path, entry] of [...all].reverse()) {
    if (entry.hardlink) continue;
    if (entry.uid || entry.gid) fs.lchownSync(at(path), entry.uid ?? -1, entry.gid ?? -1);
    if (!entry.link) fs.chmodSync(at(path), entry.mode ?? (entry.directory ? 0o755 : 0o644));
    const modified = entry.modified ?? Math.floor(now / 1000) - (entry.age ?? 3 * HOUR);
    fs.lutimesSync(at(path), entry.accessed ?? modified, modified);
  }
  return root;
}

function describe(path, stats) {
  if (stats.isSymbolicLink()) return { link: fromBytes(fs.readlinkSync(path, "buffer")) };
  const mode = stats.mode & 0o7777;
  if (stats.isDirectory()) return { directory: true, mode };
  if (!stats.isFile()) return { pipe: true, mode };
  if (!mayRead(stats)) return { size: stats.size, mode };
  const bytes = stats.size > 0 ? fs.readFileSync(path) : Buffer.alloc(0);
  const isZeros = bytes.length > 0 && bytes.equals(Buffer.alloc(bytes.length));
  const content = isZeros ? { size: bytes.length } : { text: fromBytes(bytes) };
  return { ...content, mode, modified: Math.floor(stats.mtimeMs / 1000) };
}

/** Everything below `root`, by relative path, in the form that `buildTree` takes. */
export function snapshot(root) {
  const found = {};
  const visit = (folder) => {
    for (const name of fs.readdirSync(toBytes(join(root, folder)), "buffer").sort(Buffer.compare)) {
      const path = join(folder, fromBytes(name));
      const bytes = toBytes(join(root, path));
      found[path] = describe(bytes, fs.lstatSync(bytes));
      if (found[path].directory && mayRead(found[path])) visit(path);
    }
  };
  if (fs.existsSync(root)) visit(".");
  return found;
}
