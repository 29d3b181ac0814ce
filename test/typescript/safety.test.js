import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  chmodSync,
  readdirSync,
  readFileSync,
  watch,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { rollup } from "rollup";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { cliPath } from "../support/cli.js";
import {
  attempt,
  contents,
  lines,
  listTree,
  node,
  plant,
  read,
  runModule,
  searchOf,
  unprivileged,
  writeModule,
} from "./support.js";

const SWAP = "[ -L tree/sub ] || { mv tree/sub moved; ln -s ../outside tree/sub; }";

function swappable() {
  const inside = ["a", "b", "deep/c", "deep/er/d"];
  const paths = ["tree/sub", "outside"].flatMap((top) =>
    inside.map((path) => [`${top}/${path}`, "old"]),
  );
  return plant({ ...Object.fromEntries(paths), "swap.sh": SWAP });
}

/** Runs the work as on a system that cannot name an open directory. */
function elsewhere(work) {
  const { platform } = process;
  Object.defineProperty(process, "platform", { value: "darwin" });
  try {
    return work();
  } finally {
    Object.defineProperty(process, "platform", { value: platform });
  }
}

const SWAPPED = [
  'files in tree where succeeds "sh swap.sh" delete',
  'files in tree where succeeds "sh swap.sh" sorted delete',
  'files in tree/sub where succeeds "sh swap.sh" delete',
  'files in tree where "d" and succeeds "sh swap.sh" delete',
  'files in tree where succeeds "sh swap.sh" replace "old" with "new"',
  'directories in tree where "deep" and succeeds "sh swap.sh" delete recursively',
  'directories in tree where "sub" and succeeds "sh swap.sh" delete recursively',
  'entries in tree when "sub" { run "sh swap.sh" } when type file { delete }',
  'files in tree where succeeds "sh swap.sh" run "rm {path}" from parent',
  'files in tree where succeeds "sh swap.sh" run "rm {path}"',
  'files in tree where succeeds "sh swap.sh" run "rm {paths}"',
  'files in tree/sub where succeeds "sh swap.sh" run shell "rm {path}" in parallel',
  'files in tree where succeeds "sh swap.sh" rename /$/ to "2"',
  'files in tree where succeeds "sh swap.sh" move to "{parent}/old/"',
  'files in tree where succeeds "sh swap.sh" copy to "{path}2"',
];

test("a link put in a directory's place leads no change out of the tree", () => {
  for (const source of SWAPPED) {
    for (const on of [(work) => work(), elsewhere]) {
      const root = swappable();
      const before = contents(join(root, "outside"));
      const { errors } = on(() => attempt(source, root));
      assert.equal(contents(join(root, "outside")), before, source);
      const wasDone = contents(join(root, "moved")).join() !== before.join();
      assert.ok(wasDone || errors.length > 0, source);
      for (const error of errors) assert.match(error, /replaced during the search|not a directory/);
    }
  }
});

test("where directories are checked and not held, an ordinary search still changes all", () => {
  const root = swappable();
  elsewhere(() => lines('entries in tree replace "old" with "new" delete', root));
  assert.equal(readdirSync(root), ["outside", "swap.sh"]);
});

test("a search that changes a deep tree keeps few directories open", () => {
  const root = plant(Array.from({ length: 200 }, (_, depth) => `${"d/".repeat(depth + 1)}f`));
  const args = [
    "-c",
    'ulimit -n 60; exec "$0" "$1"',
    process.execPath,
    writeModule("entries delete"),
  ];
  const { status, stderr } = spawnSync("sh", args, { cwd: root, encoding: "utf8" });
  assert.equal([status, stderr, listTree(root)], [0, "", []]);
});

test("replace passes over a file with a NUL anywhere in it, unless it is told not to", () => {
  const late = `old\n${"-".repeat(300_000)}\0`;
  const root = plant({ text: "old", early: "\0old", late });
  assert.is(lines('files replace "old" with "new" print', root).length, 3);
  assert.equal(contents(root), ["early=\0old", `late=${late}`, "text=new"]);
  lines('files replace /o.d/ with "new" including binary', root);
  assert.equal(contents(root), ["early=\0new", `late=${late.replace("old", "new")}`, "text=new"]);
});

const APPLICATIONS = [
  'import clean from "./rules.mjs"; console.log(typeof clean);',
  'import "./rules.mjs";',
  'export { default } from "./rules.mjs";',
  'export const before = 1; import("./rules.mjs");',
];

test("a bundle that holds a module does not run its search", () => {
  const folder = dirname(writeModule("files delete"));
  const root = plant(["kept"]);
  for (const application of APPLICATIONS) {
    for (const options of [{}, { minify: true }, { format: "cjs" }]) {
      const outfile = join(folder, `bundle.${options.format ?? "mjs"}`);
      const stdin = { contents: application, resolveDir: folder };
      buildSync({
        stdin,
        outfile,
        bundle: true,
        platform: "node",
        format: "esm",
        logLevel: "silent",
        ...options,
      });
      assert.is(node([outfile], { cwd: root }).status, 0);
      assert.equal(listTree(root), ["kept"], application);
    }
  }
  node(["--input-type=module"], { cwd: root, input: readFileSync(join(folder, "bundle.mjs")) });
  writeFileSync(
    join(folder, "joined.mjs"),
    `${read(folder, "rules.mjs")}\nconsole.log("application");\n`,
  );
  assert.is(node([join(folder, "joined.mjs")], { cwd: root }).stdout, "application\n");
  assert.equal(listTree(root), ["kept"]);
});

test("nor does code that imports the module which its argument names", () => {
  const [file, root] = [writeModule("files delete"), plant(["kept"])];
  const input = "import(process.argv.at(-1)).then((all) => console.log(typeof all.default))";
  for (const call of [["-e", input], ["--input-type=module", "-e", input], ["-"]]) {
    const { stdout } = node([...call, file], { cwd: root, input });
    assert.equal([stdout, listTree(root)], ["function\n", ["kept"]]);
  }
});

test("nor does a bundle that Rollup made", async () => {
  const folder = dirname(writeModule("files delete"));
  const root = plant(["kept"]);
  const [input, file] = ["application.mjs", "bundle.mjs"].map((name) => join(folder, name));
  for (const application of APPLICATIONS) {
    writeFileSync(input, application);
    const bundle = await rollup({ input, external: /^node:/ });
    await bundle.write({ file, inlineDynamicImports: true });
    assert.equal([node([file], { cwd: root }).status, listTree(root)], [0, ["kept"]], application);
  }
});

test("a module still runs once its types and comments are stripped", () => {
  const root = plant(["a"]);
  const file = join(plant([]), "rules.mjs");
  const compilerOptions = { target: "es2022", module: "esnext", removeComments: true };
  for (const [source, ...args] of [["files"], ["query class { files }", "class"]]) {
    const { code } = compile(source, { target: "ts" });
    for (const stripped of [
      ts.transpileModule(code, { compilerOptions }).outputText,
      transformSync(code, { loader: "ts", sourcemap: "inline" }).code,
    ]) {
      writeFileSync(file, stripped);
      assert.is(node([file, ...args], { cwd: root }).stdout, "./a\n");
    }
  }
});

test("a closed pipe that leaves steps undone is a failure", () => {
  const names = Array.from({ length: 1500 }, (_, index) => `${"n".repeat(200)}${index}`);
  const script = '{ "$0" "$@"; echo "status $?" >&2; } | head -c 1';
  const calls = [
    [writeModule("files print delete")],
    [cliPath, "run", 'files print print to "/dev/null"'],
    [cliPath, "run", 'files run "rm -v {paths}"'],
    [cliPath, "run", "--via", "portable", "files print delete"],
  ];
  for (const call of calls) {
    const { stderr } = spawnSync("sh", ["-c", script, process.execPath, ...call], {
      cwd: plant(names),
      encoding: "utf8",
    });
    assert.match(stderr, /status 1\n$/, call.join(" "));
    if (!call.includes("--via")) assert.match(stderr, "steps left undone");
  }
});

test("under children first, a directory that cannot be read is reported and still visited", () => {
  const root = plant(["t/shut/f", "t/void/", "t/g"]);
  const file = join(root, "search.mjs");
  for (const path of [dirname(root), root, join(root, "t")]) chmodSync(path, 0o777);
  for (const path of ["t/shut", "t/void"]) chmodSync(join(root, path), 0);
  const run = (source) => {
    writeFileSync(file, compile(source, { target: "js" }).code);
    const { status, stdout, stderr } = node([file], { cwd: root, ...unprivileged });
    return [
      status,
      stdout.split("\n").sort().join(" ").trim(),
      stderr.match(/permission denied/g).length,
    ];
  };
  try {
    assert.equal(run("entries in t children first"), [1, "t t/g t/shut t/void", 2]);
    assert.equal(run("entries in t children first sorted"), [1, "t t/g t/shut t/void", 2]);
    assert.equal(run("directories in t where empty delete print").slice(0, 2), [1, ""]);
    assert.equal(run("entries in t delete print"), [1, "t/g t/void", 2]);
  } finally {
    chmodSync(join(root, "t/shut"), 0o755);
  }
  assert.equal(listTree(join(root, "t")), ["shut/", "shut/f"]);
  assert.is(runModule("files in t", root).stdout, "t/shut/f\n");
});

/** Runs a query as a user who may not look into `shut`. */
function shutOut(source) {
  const root = plant({
    "shut/kept": "x",
    "t/kept": "x",
    "t/good": { link: "../shut/kept" },
    "t/bad": { link: "absent" },
  });
  writeFileSync(join(root, "search.mjs"), compile(source, { target: "js" }).code);
  for (const path of [dirname(root), root, join(root, "t")]) chmodSync(path, 0o777);
  for (const path of ["shut", "t/kept"]) chmodSync(join(root, path), 0);
  const { status, stderr } = node(["search.mjs"], { cwd: root, ...unprivileged });
  chmodSync(join(root, "shut"), 0o755);
  return [status, listTree(join(root, "t")).join(" "), stderr];
}

test("an entry that cannot be tested reaches no step, whichever way the test is put", () => {
  const denied = (path) => `findc: t/${path}: permission denied\n`;
  const unseen = "findc: t/kept: cannot look for shut/kept: permission denied\n";
  for (const [source, left, message] of [
    ["links in t where broken", "good kept", denied("good")],
    ["links in t where not leads to file", "good kept", denied("good")],
    ['files in t where not contains "x"', "bad good kept", denied("kept")],
    ['files in t skip contains "x"', "bad good kept", denied("kept")],
    ['files in t where not exists "shut/{name}"', "bad good kept", unseen],
    [
      'files in t where not succeeds "/absent"',
      "bad good kept",
      "findc: t/kept: cannot run /absent: not found\n",
    ],
  ])
    assert.equal(shutOut(`${source} delete`), [1, left, message], source);
  assert.equal(shutOut("entries in t where not readable delete"), [0, "", ""]);
});

test("a link that has gone is not taken for a broken one", () => {
  const root = plant({ file: "", link: { link: "file" } });
  const { printed, errors } = attempt('links where succeeds "rm {path}" and broken', root);
  assert.equal([printed, errors], [[], ["./link: no such file or directory"]]);
});

test("replace leaves a file that is written to while it is being edited", async () => {
  const root = plant({ log: "old line\n".repeat(1_000_000) });
  const watcher = watch(root, () => {
    watcher.close();
    appendFileSync(join(root, "log"), "late\n");
  });
  const errors = [];
  const onError = ({ message }) => errors.push(message);
  await searchOf('files where "log" replace "old" with "new"')({}, { cwd: root, onError });
  assert.equal(errors, ["./log: it changed while it was being edited; it is left alone"]);
  assert.equal([listTree(root), read(root, "log").slice(-14)], [["log"], "old line\nlate\n"]);
});

test("an interrupt while a file is being written leaves no temporary file", async () => {
  const script = `${"# filler\n".repeat(20_000)}find -name x\n`;
  for (const args of [
    ["index", ".", "-o", "db"],
    ["check", "--fix", "a.sh"],
    ["files", "-o", "db"],
    ["run", 'files where "a.sh" replace "filler" with "more"'],
    ["run", 'files where "a.sh" copy to "db2"'],
  ]) {
    const root = plant({ "a.sh": script, db: "" });
    const child = spawn(process.execPath, [cliPath, ...args], { cwd: root, stdio: "ignore" });
    let wasInterrupted = false;
    const watcher = watch(root, () => (wasInterrupted ||= child.kill("SIGINT")));
    await once(child, "exit");
    watcher.close();
    const left = listTree(root).filter((name) => name !== "db2");
    assert.equal([wasInterrupted, left], [true, ["a.sh", "db"]], args.join(" "));
  }
});

test.run();
