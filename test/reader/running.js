import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { TOOLS } from "../../targets/dialects/index.ts";
import { which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { pathOf } from "../support/systems.js";
import { buildTree, FIXTURE, snapshot } from "../support/tree.js";
import { CHANGING, READING } from "./cases.js";

const readOnly = buildTree();
const CHANGED_PARTS = Object.fromEntries(
  Object.entries(FIXTURE).filter(([path]) => /^(?:app|cache|hollow|modes|vendor)\//.test(path)),
);

const applets = new Map();

/** As `pathOf`, but BusyBox and toybox stand in for every tool that findc judges. */
export function toolsOf(system) {
  const multicall = /box$/.test(system) && which(system);
  if (!multicall) return pathOf(system);
  if (!applets.has(system)) {
    applets.set(system, scratch());
    for (const tool of ["find", ...Object.keys(TOOLS)])
      symlinkSync(multicall, join(applets.get(system), tool));
  }
  return applets.get(system) + delimiter + pathOf(system);
}

/** What shell text prints, whether it succeeds, and with `changes` the tree that it leaves. */
export function outcome(code, system, { changes = false, ordered = false } = {}) {
  const cwd = changes ? buildTree(CHANGED_PARTS) : readOnly;
  const env = { ...process.env, PATH: toolsOf(system), TZ: "UTC", LC_ALL: "C" };
  const { status, stdout } = spawnSync("/bin/sh", ["-c", code], {
    cwd,
    env,
    encoding: "latin1",
    timeout: 30_000,
  });
  const lines = stdout.split(/(?<=[\n\0])/);
  return { status, lines: ordered ? lines : lines.sort(), tree: changes && contentsOf(cwd) };
}

/** Runs shell text beside a directory `d`, a table `f` and a larger file `g h`. */
export function runBesideFiles(code, system) {
  const cwd = scratch();
  mkdirSync(join(cwd, "d"));
  writeFileSync(join(cwd, "f"), "b\t1\nA\t2\nc\t3\nd\t4\n");
  writeFileSync(join(cwd, "g h"), "x".repeat(3000));
  utimesSync(join(cwd, "f"), 1e9, 1e9);
  const env = { PATH: toolsOf(system), TZ: "UTC", LC_ALL: "C" };
  const options = { cwd, env, encoding: "utf8", timeout: 10_000, input: "" };
  const { status, stdout } = spawnSync("/bin/sh", ["-c", code], options);
  return { status, stdout, files: Object.keys(snapshot(cwd)) };
}

function contentsOf(root) {
  const entries = Object.entries(snapshot(root));
  return Object.fromEntries(entries.map(([path, entry]) => [path, { ...entry, modified: 0 }]));
}

const flatten = (table, changes) =>
  Object.entries(table).flatMap(([from, rows]) =>
    rows.map((row) => {
      const [command, ...refusedBy] = [row].flat();
      return { from, command, refusedBy, changes };
    }),
  );

export const CASES = [...flatten(READING, false), ...flatten(CHANGING, true)];
