// Runs written-out cases in every way that is present.
import { join } from "node:path";
import * as assert from "uvu/assert";
import { difference } from "../properties/judge.js";
import { compileFor, execute, isPresent, mayHideFailure, WAYS } from "../properties/ways/index.js";
import { UTF8_LOCALE } from "../support/shells.js";
import { testIf } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { allowsInvalidNames, buildTree, FIXTURE, isUtf8, snapshot } from "../support/tree.js";

const cwd = join(scratch(), "tree");
const ways = WAYS.filter(({ system }) => isPresent(system));
const canExist = (text) => allowsInvalidNames || isUtf8(text);
let standing;

/** The tree's snapshot. It is built again only if the last run was to change it. */
function prepare(entries) {
  if (standing?.entries !== entries) {
    standing = { entries, before: snapshot(buildTree(entries, cwd)) };
  }
  return standing.before;
}

function outputFault({ prints = [], end = "\n", ordered, lines }, stdout) {
  if (lines) {
    const printed = stdout.split("\n").slice(0, -1);
    const fits =
      printed.length === lines.length && lines.every((line, at) => line.test(printed[at]));
    return fits ? undefined : `printed ${JSON.stringify(stdout)}`;
  }
  const text = prints
    .filter(canExist)
    .map((record) => record + end)
    .join("");
  const differs = difference(text.split(end || "\n"), stdout.split(end || "\n"));
  return (
    differs ?? (ordered && stdout !== text ? `in the order ${JSON.stringify(stdout)}` : undefined)
  );
}

function treeFault({ gone = [], leaves = {}, moves = {} }, before) {
  const isGone = (path) =>
    path in moves || gone.some((root) => path === root || path.startsWith(`${root}/`));
  const expected = Object.fromEntries(Object.entries(before).filter(([path]) => !isGone(path)));
  const actual = snapshot(cwd);
  for (const [path, text] of Object.entries(leaves).filter(([path]) => canExist(path))) {
    const { mode, modified } = actual[path] ?? {};
    expected[path] = { text, mode: before[path]?.mode ?? mode, modified };
  }
  for (const [from, to] of Object.entries(moves)) {
    expected[to] = before[from];
    for (const folder of [...to.matchAll(/\//g)].map(({ index }) => to.slice(0, index)))
      expected[folder] ??= actual[folder];
  }
  const describe = (tree) => Object.entries(tree).map((entry) => JSON.stringify(entry));
  const [wanted, left] = [new Set(describe(expected)), new Set(describe(actual))];
  return difference(
    [...wanted].filter((entry) => !left.has(entry)),
    [...left].filter((entry) => !wanted.has(entry)),
  );
}

function statusFault({ fails, mayFail, stdin }, { status, stderr }, mayHide) {
  if (typeof status !== "number") return status;
  if (mayFail) return undefined;
  if (fails) return status === 0 && !mayHide ? "exit 0 after a failure" : undefined;
  return status !== 0 || (stderr && !stdin) ? `exit ${status}, and said ${stderr}` : undefined;
}

async function faultsOf(item) {
  const { query, set, call, env, stdin, tree = FIXTURE, refusedBy = [] } = item;
  const changes = item.gone ?? item.leaves ?? item.moves;
  const faults = [];
  for (const way of ways) {
    const { code, refusal } = compileFor(way.target, query, { set });
    if (refusal && !refusedBy.includes(way.target)) faults.push(`${way.name} refused: ${refusal}`);
    if (refusal) continue;
    const before = prepare(tree);
    const environment = { HOME: cwd, TZ: "UTC", LC_ALL: UTF8_LOCALE, ...env };
    const result = await execute(way, code, { cwd, call, stdin, env: environment });
    const fault =
      outputFault(item, result.stdout) ??
      statusFault(item, result, mayHideFailure(way, code, call)) ??
      (changes && treeFault(item, before));
    if (fault)
      faults.push(`${way.name}: ${fault}${way.system === "js" ? "" : `\n    ${code.trim()}`}`);
    if (changes) standing = undefined;
  }
  const damage = standing && treeFault({}, standing.before);
  if (damage) standing = undefined;
  return damage ? [...faults, `the tree changed: ${damage}`] : faults;
}

/**
 * A test for each case. A case has a `query` and any of:
 * - `prints` (records, each followed by `end`, in any order unless `ordered`) or `lines` (a regex each)
 * - `gone` (paths removed, with all below them), `leaves` (files written, with their text)
 * - `moves` (each file's new path, by its old one)
 * - `fails`, or `mayFail` where the status is the target's own
 * - `tree` in place of the fixture, `set`, `env`, `stdin`, and `call` for a library's function
 * - `refusedBy`, the targets that may refuse it
 */
export function checkCases(test, cases) {
  for (const item of cases) {
    test(item.query, async () => {
      const faults = await faultsOf(item);
      assert.ok(faults.length === 0, faults.join("\n  "));
    });
  }
  for (const system of new Set(WAYS.map(({ system }) => system))) {
    if (!isPresent(system)) testIf(test, false, system)(`the cases on ${system}`);
  }
}
