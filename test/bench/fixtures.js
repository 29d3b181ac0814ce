// What the benchmark searches, besides the real tree. Each fixture is made when first asked for.
import { execFileSync } from "node:child_process";
import {
  closeSync,
  existsSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";

export const RARE_NAME = "needle-in-a-haystack.txt";
export const GENERATED_ENTRIES = 1_000_000;
export const WIDE_ENTRIES = 500_000;
export const DEEP_LEVELS = 1000;
export const IGNORED_ENTRIES = 115_000;

const PARTS = 10;
const STEMS = ["index", "main", "util", "config", "parser", "types", "README", "test_case"];
const EXTENSIONS = ["c", "h", "js", "js", "json", "py", "md", "html", "png", "o"];
const LINE = "static int count_of(const struct list *items) { return items->length; }\n";

/** Node's own `rmSync` takes minutes over a million entries. */
export const remove = (path) => execFileSync("rm", ["-rf", "--", path]);

/** Whole numbers below a limit, the same ones on every run. */
function randomNumbers() {
  let state = 1;
  return (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
}

/** Most files are empty and the large ones are holes, so that a million of them fit any disk. */
function makeFile(path, roll) {
  const descriptor = openSync(path, "w");
  if (roll < 2) ftruncateSync(descriptor, 110 * 1024);
  else if (roll < 30) writeSync(descriptor, LINE.repeat(40) + (roll < 5 ? "// FIXME\n" : ""));
  closeSync(descriptor);
}

/** Breadth first, with about one directory in nine entries, as in a system's own trees. */
function makePart(root, entries) {
  const random = randomNumbers();
  const directories = [root];
  mkdirSync(root);
  for (let [made, next] = [1, 0]; made < entries; next++) {
    const count = 1 + random(random(12) === 0 ? 120 : 14);
    for (let index = 0; index < count && made < entries; index++, made++) {
      const stem = join(directories[next], `${STEMS[random(STEMS.length)]}_${index}`);
      if (random(9) === 0 || directories.length < next + 20) {
        mkdirSync(stem);
        directories.push(stem);
      } else makeFile(`${stem}.${EXTENSIONS[random(EXTENSIONS.length)]}`, random(1000));
    }
  }
  writeFileSync(join(directories.at(-1), RARE_NAME), "");
}

function makeTree(folder, entries) {
  for (let part = 0; part < PARTS; part++) makePart(join(folder, `part${part}`), entries / PARTS);
}

/** A git repository with about 1,000 tracked files, and over 100,000 in an ignored folder. */
function makeProject(folder, ignored) {
  makePart(join(folder, "src"), 1100);
  makePart(join(folder, "node_modules"), ignored);
  writeFileSync(join(folder, ".gitignore"), "node_modules/\n");
  execFileSync("git", ["init", "--quiet"], { cwd: folder });
  execFileSync("git", ["add", "."], { cwd: folder });
}

function makeWide(folder, entries) {
  for (let index = 0; index < entries; index++) {
    writeFileSync(join(folder, `entry_${index}.${EXTENSIONS[index % EXTENSIONS.length]}`), "");
  }
}

function makeDeep(folder, levels) {
  for (let [level, path] = [0, folder]; level < levels; level++) {
    path = join(path, "d");
    mkdirSync(path);
    writeFileSync(join(path, "f.h"), "");
  }
}

function makeHuge(folder, bytes) {
  const block = Buffer.from(LINE.repeat(1 << 14));
  const descriptor = openSync(join(folder, "huge.txt"), "w");
  for (let written = 0; written < bytes;) written += writeSync(descriptor, block);
  writeSync(descriptor, "// FIXME\n");
  closeSync(descriptor);
}

/** The fixtures in `home`. One that an earlier run left whole is used again. */
export function fixturesIn(home) {
  const fixture = (name, size, make) => () => {
    const [folder, receipt] = [join(home, name), join(home, `${name}.made`)];
    const made = existsSync(receipt) ? Number(readFileSync(receipt, "utf8")) : undefined;
    if (made === size && existsSync(folder)) return folder;
    if (made === undefined && existsSync(folder))
      throw new Error(`${folder} was not made by the benchmark; choose another folder`);
    console.error(`making ${folder}`);
    writeFileSync(receipt, "0");
    remove(folder);
    mkdirSync(folder);
    make(folder, size);
    writeFileSync(receipt, String(size));
    return folder;
  };
  const generated = fixture("generated", GENERATED_ENTRIES, makeTree);
  return {
    generated,
    tenth: () => join(generated(), "part0"),
    project: fixture("project", IGNORED_ENTRIES, makeProject),
    wide: fixture("wide", WIDE_ENTRIES, makeWide),
    deep: fixture("deep", DEEP_LEVELS, makeDeep),
    huge: fixture("huge", 2 ** 31, makeHuge),
  };
}
