import { spawnSync } from "node:child_process";
import { pathOf } from "../support/systems.js";
import { buildTree, FIXTURE, snapshot } from "../support/tree.js";
import { CHANGING, READING } from "./cases.js";

const readOnly = buildTree();
const CHANGED_PARTS = Object.fromEntries(
  Object.entries(FIXTURE).filter(([path]) => /^(?:app|cache|hollow|modes|vendor)\//.test(path)),
);

/** What shell text prints, whether it succeeds, and with `changes` the tree that it leaves. */
export function outcome(code, system, { changes = false, ordered = false } = {}) {
  const cwd = changes ? buildTree(CHANGED_PARTS) : readOnly;
  const env = { ...process.env, PATH: pathOf(system), TZ: "UTC", LC_ALL: "C" };
  const { status, stdout } = spawnSync("/bin/sh", ["-c", code], {
    cwd,
    env,
    encoding: "latin1",
    timeout: 30_000,
  });
  const lines = stdout.split(/(?<=[\n\0])/);
  return { status, lines: ordered ? lines : lines.sort(), tree: changes && contentsOf(cwd) };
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
