// One query on one tree: first by the reference, then in each way.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bind, parseProgram } from "../../grammar/index.ts";
import { optimize } from "../../src/optimizer/index.ts";
import { scratch } from "../support/scratch.js";
import { UTF8_LOCALE } from "../support/shells.js";
import { buildTree, snapshot } from "../support/tree.js";
import { withSurroundings } from "./generators/trees.js";
import { meetsFault } from "./probes.js";
import { judgeRun, judgeTree } from "./judge.js";
import { evaluate, nodesIn } from "./reference/index.js";
import { compileFor, execute, mayHideFailure } from "./ways/index.js";

const sandbox = join(scratch(), "sandbox");
const cwd = join(sandbox, "tree");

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

const changesTree = (search) =>
  nodesIn(search).some(
    (node) => ["delete", "replace"].includes(node.kind) || node.words?.[0][0] === "rm",
  );

/** How the query's parameters and prompts are served. */
function setupOf({ values, bound, named, confirms, utf8, shell }, search) {
  const isCall = named && !bound;
  const asks = nodesIn(search).some((node) => node.confirm);
  return {
    options: bound ? { set: values, ...(named && { query: "probe" }) } : {},
    job: {
      cwd,
      shell,
      call: isCall ? ["probe", ...Object.values(values)] : [],
      env: { HOME: cwd, LC_ALL: utf8 ? UTF8_LOCALE : "C", ...(!bound && !named && values) },
      stdin: asks ? (confirms ? "y\n" : "n\n").repeat(2000) : "",
    },
  };
}

/**
 * Tries the query in each way, optimised and not. Returns the first `failure`, and what there is to
 * count: whether it was `valid`, `matched` anything or was `doubtful`, and its `refusals` by target.
 */
export async function trial(tree, query, ways) {
  const search = searchOf(query);
  if (!search) return { valid: false };
  const now = Date.now();
  const entries = withSurroundings(tree);
  const rebuild = () => buildTree(entries, sandbox, now);
  const changes = changesTree(search);
  const writes = changes || nodesIn(search).some((node) => node.to);
  // A file's inode and change time would not survive rebuilding the whole tree.
  const reset = changes
    ? rebuild
    : () => writeFileSync(join(sandbox, "out.txt"), entries["out.txt"]);

  rebuild();
  const expected = evaluate(search, { cwd, home: cwd, confirms: query.confirms });
  const left = snapshot(sandbox);
  const { options, job } = setupOf(query, search);
  const { doubtful, reached } = expected;
  const outcome = { valid: true, doubtful, matched: reached.length > 0, refusals: new Map() };
  const compiled = new Map();
  const tried = new Set();

  for (const way of ways.filter(({ system }) => system === "js" || !doubtful)) {
    for (const optimize of [true, false]) {
      const key = `${way.target} ${optimize}`;
      const failed = (fault, code) => ({
        ...outcome,
        failure: { way, optimize, fault, code, job },
      });
      try {
        if (!compiled.has(key))
          compiled.set(key, compileFor(way.target, query.source, { ...options, optimize }));
      } catch (error) {
        return failed(`compiling threw ${error.stack}`);
      }
      const { code, refusal } = compiled.get(key);
      if (refusal && optimize) outcome.refusals.set(way.target, refusal);
      if (refusal || tried.has(way.system + code)) continue;
      if (meetsFault(way.system, { code, tree })) continue;
      tried.add(way.system + code);
      if (writes) reset();
      const result = await execute(way, code, job);
      const fault =
        judgeRun(search, expected, result, mayHideFailure(way, code, job.call)) ??
        (writes ? judgeTree(left, snapshot(sandbox), now) : undefined);
      if (fault) return failed(fault, code);
    }
  }
  const damage = writes ? undefined : judgeTree(left, snapshot(sandbox), now);
  return damage ? { ...outcome, failure: { fault: `one of the ways ${damage}`, job } } : outcome;
}
