// One query on one tree: first by the reference, then in each way.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bind, parseProgram } from "../../grammar/index.ts";
import { optimize } from "../../src/optimizer/index.ts";
import { scratch } from "../support/scratch.js";
import { UTF8_LOCALE } from "../support/shells.js";
import { buildTree, snapshot } from "../support/tree.js";
import { expectationsOf } from "./expectations.js";
import {
  hasLineNames,
  hasValidText,
  isLocked,
  unlocked,
  withSurroundings,
} from "./generators/trees.js";
import { judgePlain } from "./judge-plain.js";
import { judgeRun, judgeTree } from "./judge.js";
import { asksOfLocked, meetsFault } from "./probes.js";
import { evaluate, nodesIn } from "./reference/index.js";
import { isListed, makeRepository } from "./repository.js";
import { asGuest, letGuestIn } from "./user.js";
import { compileFor, execute, mayHideFailure } from "./ways/index.js";

const sandbox = join(letGuestIn(scratch()), "sandbox");
const cwd = join(sandbox, "tree");
// Whoever is not root could not remove the last tree's locked directories.
process.prependListener("exit", () => buildTree({}, sandbox));

/** The bound search, or undefined for a query that the language rejects. */
function searchOf({ source, values }) {
  try {
    const { search } = bind(parseProgram(source).program.queries[0], values);
    optimize(search, { optimize: false });
    return search;
  } catch (error) {
    if (error.exitCode === undefined) throw error;
    return undefined;
  }
}

const CHANGES = ["delete", "replace", "move", "copy", "rename"];

const changesTree = (search) =>
  nodesIn(search).some((node) => CHANGES.includes(node.kind) || node.words?.[0][0] === "rm");

/** How the query's parameters and prompts are served. */
function setupOf({ values, bound, named, confirms, utf8, shell }, search, isGuest) {
  const isCall = named && !bound;
  const asks = nodesIn(search).some((node) => node.confirm);
  return {
    options: bound ? { set: values, ...(named && { query: "probe" }) } : {},
    job: {
      cwd,
      shell,
      isGuest,
      call: isCall ? ["probe", ...Object.values(values)] : [],
      env: { HOME: cwd, LC_ALL: utf8 ? UTF8_LOCALE : "C", ...(!bound && !named && values) },
      stdin: asks ? (confirms ? "y\n" : "n\n").repeat(2000) : "",
    },
  };
}

/** Builds the tree. `reset` undoes what the search does to it, and `reference` runs a search there. */
function stage(tree, search, { confirms }) {
  const now = Date.now();
  const entries = withSurroundings(tree);
  if (search.git) entries[".git"] = makeRepository(entries);
  const rebuild = () => buildTree(entries, sandbox, now);
  const changes = changesTree(search);
  const writes = changes || nodesIn(search).some((node) => node.to);
  // A file's inode and change time would not survive rebuilding the whole tree.
  const reset = changes
    ? rebuild
    : () => writes && writeFileSync(join(sandbox, "out.txt"), "stale\n");
  const listed = (path) => isListed(path.slice(sandbox.length + 1), search.git);
  const reference = (one, choices) => {
    reset();
    const run = () => evaluate(one, { cwd, home: cwd, confirms, listed, ...choices });
    return { ...(isLocked(tree) ? asGuest(run) : run()), left: snapshot(sandbox) };
  };
  rebuild();
  return { now, changes, writes, reset, reference };
}

/**
 * Tries the query in each way, optimised and not. Returns the first `failure`, and what there is to
 * count: whether it was `valid`, `matched` anything, was `doubtful` or `unsettled`, whether a `plain`
 * way was compared, and its `refusals` by target.
 */
export async function trial(drawn, query, ways) {
  const search = searchOf(query);
  if (!search) return { valid: false };
  // What git makes of a directory that it cannot read is git's affair.
  const tree = search.git ? unlocked(drawn) : drawn;
  const { now, changes, writes, reset, reference } = stage(tree, search, query);
  const expectations = expectationsOf(search, reference, now);
  const [first] = expectations;
  if (!first) return { valid: true, unsettled: true };
  const { options, job } = setupOf(query, search, isLocked(tree));
  const doubtful = expectations.some((one) => one.doubtful);
  const outcome = { valid: true, doubtful, matched: first.reached.length > 0, refusals: new Map() };
  const compiled = new Map();
  const tried = new Set();

  // With a newline in a name, plain output still has to change the right files.
  const suitsPlain = hasValidText(tree) && (hasLineNames(tree) || changes);
  const suits = ({ system, plain }) => (system === "js" || !doubtful) && (!plain || suitsPlain);
  const uncut = () => reference({ ...search, limit: undefined, exceptFirst: undefined }, {});

  function faultOf(way, code, result) {
    const left = writes && snapshot(sandbox);
    const faults = expectations.map((expected) => {
      const printed = !way.plain
        ? judgeRun(search, expected, result, mayHideFailure(way, code, job.call))
        : hasLineNames(tree) && judgePlain(search, expected, result, uncut);
      const isFree = way.plain && expected.hasTies && (expected.splitsTie || expected.contested);
      return printed || (left && !isFree && judgeTree(expected.left, left, now));
    });
    return faults.every(Boolean) ? faults[0] : undefined;
  }

  for (const way of ways.filter(suits)) {
    const { target, system, plain } = way;
    const env = { ...job.env, ...(plain && { LC_ALL: UTF8_LOCALE }) };
    for (const optimize of [true, false]) {
      const key = `${target} ${optimize} ${plain}`;
      const failed = (fault, code) => ({
        ...outcome,
        failure: { way, optimize, fault, code, job: { ...job, env } },
      });
      try {
        if (!compiled.has(key))
          compiled.set(key, compileFor(target, query.source, { ...options, optimize, plain }));
      } catch (error) {
        return failed(`compiling threw ${error.stack}`);
      }
      const { code, refusal } = compiled.get(key);
      if (refusal && optimize && !plain) outcome.refusals.set(target, refusal);
      if (refusal || tried.has(system + code)) continue;
      if ([meetsFault, asksOfLocked].some((excuses) => excuses(system, { code, tree }))) continue;
      tried.add(system + code);
      outcome.plain ||= plain;
      reset();
      const fault = faultOf(way, code, await execute(way, code, { ...job, env }));
      if (fault) return failed(fault, code);
    }
  }
  const damage = writes ? undefined : judgeTree(first.left, snapshot(sandbox), now);
  return damage ? { ...outcome, failure: { fault: `one of the ways ${damage}`, job } } : outcome;
}
