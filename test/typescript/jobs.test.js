import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliPath, findc } from "../support/cli.js";
import { testIf } from "../support/programs.js";
import {
  attempt,
  contents,
  found,
  lines,
  listTree,
  plant,
  read,
  takesRawNames,
  writeModule,
} from "./support.js";

test("exists sees broken links, takes fields as data, and finds nothing at the empty path", () => {
  const root = plant({
    "a.js": "",
    "a.ts": { link: "gone" },
    "*.js": "",
    "c/TAG": "",
    "c/d.js": "",
  });
  assert.equal(found('files where "*.js" and exists "{parent}/{stem}.ts"', root), ["./a.js"]);
  assert.equal(found('files skip exists "{path}/TAG"', root), ["./*.js", "./a.js"]);
  assert.equal(found('files where exists "{target}"', root), []);
});

test("except first drops entries before limit counts", () => {
  const root = plant([..."abcde"]);
  const names = (clauses, set) => lines(`files ${clauses} print "{name}"`, root, set).join("");
  assert.is(names("sorted except first 2"), "cde");
  assert.is(names("sorted descending except first $n limit 2", { n: 1 }), "dc");
  assert.is(names("sorted except first 4 limit 3"), "e");
  assert.is(names("sorted except first 9"), "");
});

test("total size is exact past 4 GiB, and human sizes round down", () => {
  const sizes = { a: 0, b: 1023, c: 1024, d: 2 ** 20 - 1, e: 5.5 * 2 ** 30 };
  const root = plant(Object.keys(sizes));
  for (const [name, size] of Object.entries(sizes)) truncateSync(join(root, name), size);
  assert.equal(lines('files sorted print "{size:human}"', root), [
    "0 B",
    "1023 B",
    "1.0 KiB",
    "1023.9 KiB",
    "5.5 GiB",
  ]);
  assert.equal(lines("links total size total size human", root), ["0", "0 B"]);
  assert.equal(lines("files delete total size count", root), ["5906630654", "5"]);
});

const TREE = { "a/x": "1", "a/y": "2", "b/x": "3", "b/in/z": "4", gone: { link: "nowhere" } };

/** A query, the tree that it leaves of TREE, and its complaints. */
const PLACINGS = [
  [
    'files in a move to "new/er/"',
    "a/ b/ b/in/ b/in/z=4 b/x=3 gone>nowhere new/ new/er/ new/er/x=1 new/er/y=2",
  ],
  [
    'files where "x" sorted move to "out/"',
    "a/ a/y=2 b/ b/in/ b/in/z=4 b/x=3 gone>nowhere out/ out/x=1",
    "cannot move ./b/x to out/x: that already exists",
  ],
  ['files in a/x move to "gone"', undefined, "cannot move a/x to gone: that already exists"],
  ['files in a/x move to "b"', undefined, "cannot move a/x to b: that already exists"],
  ['files in a/x copy to "a/"', undefined, "cannot copy a/x to a/x: that already exists"],
  ['files in a/x move to "{target}"', undefined, 'cannot move a/x to "": the destination is empty'],
  [
    'directories where "b" move to "b/in/new/"',
    undefined,
    "cannot move ./b to b/in/new/b: that is inside it",
  ],
  ['entries move to "a/../{path}"', undefined],
  ['files in a/x rename /x/ to ""', undefined, 'cannot rename a/x to "": the new name is empty'],
  [
    'files in a/x rename /x/ to "../q"',
    undefined,
    "cannot rename a/x to ../q: a name cannot hold / or NUL",
  ],
  ['files in a rename /x/ to "y"', undefined, "cannot rename a/x to a/y: that already exists"],
  ['entries in b rename /^/ to "_"', "_b/ _b/_in/ _b/_in/_z=4 _b/_x=3 a/ a/x=1 a/y=2 gone>nowhere"],
  [
    "entries in b sorted rename /(.)$/ to '\\1\\1'",
    "a/ a/x=1 a/y=2 bb/ bb/inn/ bb/inn/zz=4 bb/xx=3 gone>nowhere",
  ],
  [
    'files in a sorted descending when "y" { rename /y/ to "w" } else { rename /x/ to "y" }',
    "a/ a/w=2 a/y=1 b/ b/in/ b/in/z=4 b/x=3 gone>nowhere",
  ],
  [
    'files in b copy to "b/in/{name}2"',
    "a/ a/x=1 a/y=2 b/ b/in/ b/in/x2=3 b/in/z=4 b/in/z2=4 b/x=3 gone>nowhere",
  ],
  ['links copy to "c/" delete', "a/ a/x=1 a/y=2 b/ b/in/ b/in/z=4 b/x=3 c/ c/gone>nowhere"],
  [
    'entries in b, a/x where depth = 0 when "b" { move to "c" } else { move to "c/" }',
    "a/ a/x=1 a/y=2 c/ c/in/ c/in/z=4 c/x=3 gone>nowhere",
    "cannot move a/x to c/x: that already exists",
  ],
];

test("move, copy and rename never overwrite, and meet nothing that they made", () => {
  const untouched = contents(plant(TREE)).join(" ");
  for (const [source, tree = untouched, ...errors] of PLACINGS) {
    const root = plant(TREE);
    assert.equal(attempt(source, root).errors, errors, source);
    assert.is(contents(root).join(" "), tree, source);
  }
});

test("--dry-run foresees their failures, and --confirm does what the real run does", () => {
  const untouched = contents(plant(TREE)).join(" ");
  for (const [source, tree = untouched, ...errors] of PLACINGS) {
    const cwd = plant(TREE);
    const dry = findc(["run", "--dry-run", source], { cwd });
    assert.equal(dry.stderr.match(/(?<=^findc: )cannot .*/gm) ?? [], errors, source);
    assert.equal(
      [contents(cwd).join(" "), dry.stdout === ""],
      [untouched, tree === untouched],
      source,
    );
    const { status } = findc(["run", "--confirm", source], { cwd, input: "y\n" });
    assert.equal([status, contents(cwd).join(" ")], [errors.length, tree], source);
  }
  const { stdout, stderr } = findc(
    ["run", "--dry-run", 'files in a/x copy to "c/" rename /x/ to "w"'],
    { cwd: plant(TREE) },
  );
  assert.is(stdout, "would copy a/x to c/x\nwould rename a/x to a/w\n");
  assert.is(stderr, "findc: would copy 1 file (1 B), rename 1 file (1 B)\n");
});

test("another hard link to the same file is a destination that exists", () => {
  const root = plant({ a: "1", "d/": "" });
  for (const path of ["b", "d/a"]) linkSync(join(root, "a"), join(root, path));
  for (const to of ["b", "d/"])
    assert.is(attempt(`files in a move to "${to}"`, root).errors.length, 1);
  assert.equal(attempt('files in a move to "d/../a"', root).errors, []);
  assert.equal(listTree(root), ["a", "b", "d/", "d/a"]);
});

test("copy keeps the mode and the modification time", () => {
  const root = plant({ "t/new": "x".repeat(300_000), "t/old": "" });
  chmodSync(join(root, "t/new"), 0o451);
  utimesSync(join(root, "t/new"), 1, 1_600_000_000.25);
  utimesSync(join(root, "t/old"), 1, new Date("1960-01-01"));
  lines('files in t copy to "c/"', root);
  const facts = (path) => [
    read(root, path),
    ...["mode", "mtimeMs"].map((key) => statSync(join(root, path))[key]),
  ];
  for (const name of ["new", "old"]) assert.equal(facts(`c/${name}`), facts(`t/${name}`));
});

testIf(
  test,
  takesRawNames,
  "names of invalid UTF-8",
)("such names are moved, copied and renamed exactly", () => {
  const root = plant({ "d\udcff/a\udcfe\n": "1" });
  lines('files copy to "c/{path}" rename /a/ to "b"', root);
  assert.equal(contents(root), [
    "c/",
    "c/d\udcff/",
    "c/d\udcff/a\udcfe\n=1",
    "d\udcff/",
    "d\udcff/b\udcfe\n=1",
  ]);
});

const OTHER = "/dev/shm";
const withTwoFilesystems = testIf(
  test,
  existsSync(OTHER) && statSync(OTHER).dev !== statSync(tmpdir()).dev,
  "a second filesystem",
);

async function withFarFolder(work) {
  const far = mkdtempSync(join(OTHER, "findc-test-"));
  try {
    await work(far);
  } finally {
    rmSync(far, { recursive: true });
  }
}

withTwoFilesystems("a directory moves whole to another filesystem", () =>
  withFarFolder((far) => {
    const root = plant({ "d/e/f": "1", "d/l": { link: "e/f" }, g: "2" });
    chmodSync(join(root, "d/e"), 0o750);
    utimesSync(join(root, "d/e"), 1, 1000);
    lines('entries where depth = 1 move to "$far/"', root, { far });
    assert.equal(
      [listTree(root), contents(far)],
      [[], ["d/", "d/e/", "d/e/f=1", "d/l>e/f", "g=2"]],
    );
    const { mode, mtimeMs } = lstatSync(join(far, "d/e"));
    assert.equal([mode & 0o777, mtimeMs], [0o750, 1_000_000]);
  }),
);

withTwoFilesystems(
  "such a move that is cut short leaves the source whole, and no half copy under its name",
  async () => {
    for (const signal of ["SIGINT", "SIGKILL"]) {
      await withFarFolder(async (far) => {
        const root = plant(Array.from({ length: 3000 }, (_, index) => `d/${index}`));
        const child = spawn(
          process.execPath,
          [writeModule(`directories where "d" move to "${far}/"`)],
          { cwd: root },
        );
        const ended = once(child, "exit");
        while (readdirSync(far).length === 0 && child.exitCode === null)
          await new Promise(setImmediate);
        child.kill(signal);
        await ended;
        const isThere = readdirSync(far).includes("d");
        assert.is(readdirSync(join(isThere ? far : root, "d")).length, 3000);
        if (signal === "SIGINT") assert.equal(readdirSync(far), isThere ? ["d"] : []);
      });
    }
  },
);

test("many files move and are renamed, and a kill leaves each whole under one name", async () => {
  const count = Number(process.env.FINDC_FILES ?? 10_000);
  const cwd = plant(["old/", "to/"]);
  for (let index = 0; index < count; index++)
    writeFileSync(join(cwd, `old/${index}.a`), String(index));
  const expectEachOnce = () => {
    const paths = listTree(cwd).filter((path) => !path.endsWith("/"));
    assert.equal(
      [paths.length, new Set(paths.map((path) => /\d+/.exec(path)[0])).size],
      [count, count],
    );
    assert.ok(paths.every((path) => read(cwd, path) === /\d+/.exec(path)[0]));
    return paths;
  };
  for (const [query, done] of [
    ['files in old move to "to/"', /^to\//],
    ['files rename /a$/ to "b"', /b$/],
  ]) {
    for (let kills = 0; kills < 3; kills++) {
      const changed = () => statSync(join(cwd, "to"), { bigint: true }).mtimeNs;
      const before = changed();
      const child = spawn(process.execPath, [cliPath, "run", query], { cwd });
      const ended = once(child, "exit");
      while (changed() === before && child.exitCode === null) await new Promise(setImmediate);
      child.kill("SIGKILL");
      await ended;
      expectEachOnce();
    }
    assert.is(findc(["run", query], { cwd }).status, 0);
    assert.ok(expectEachOnce().every((path) => done.test(path)));
  }
});

test.run();
