// Seeded runs of random trials. Each trial has a seed of its own, so one can be replayed alone.
import { existsSync } from "node:fs";
import fc from "fast-check";
import { FAVORED } from "./generators/choices.js";
import { queries } from "./generators/queries.js";
import { extrasOf, trees } from "./generators/trees.js";
import { trial } from "./trial.js";

// A zone that is not UTC, and that changes its clocks, shows mistakes with local time.
if (existsSync("/usr/share/zoneinfo/America/New_York")) process.env.TZ = "America/New_York";

const MOST_FAILURES = Number(process.env.FINDC_FAILURES ?? 3);
const COUNTS = ["valid", "matched", "doubtful", "unsettled", "plain"];
const PROGRESS_EVERY = 250;
const SHRINKING_TIME = 1000 * Number(process.env.FINDC_SHRINK ?? 20);

function describe(seed, tree, query, { way, optimize, fault, code, job }) {
  const values = Object.keys(query.values).length > 0 && JSON.stringify(query.values);
  const extras = Object.entries(extrasOf(tree)).map(([path, entry]) => [
    path,
    { ...entry, accessed: undefined, text: entry.text?.replace(/(?<=^[^]{40})[^]+/, "…") },
  ]);
  return [
    `${way?.name ?? "all ways"}${optimize === false ? ", not optimised" : ""}: ${fault}`,
    `  query:  ${query.source.trim()}`,
    values && `  values: ${values} (${query.bound ? "bound" : "given when it runs"})`,
    way?.system !== "js" && code && `  code:   ${code.trim().replaceAll("\n", "\n          ")}`,
    `  tree:   the common one and ${JSON.stringify(Object.fromEntries(extras))}, LC_ALL=${job.env.LC_ALL}, in ${job.shell}`,
    `  replay: ${FAVORED.length > 0 ? `FINDC_FAVOR=${FAVORED} ` : ""}FINDC_SEED=${seed} FINDC_RUNS=1 ${way ? `FINDC_SYSTEMS=${way.system} ` : ""}npx tsx test/properties/agreement.test.js`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** Runs the trial that the seed gives. A failure is shrunk in the way that it failed. */
async function runSeed(seed, ways) {
  let first;
  let report;
  let deadline = Infinity;
  const tried = new Set();
  const property = fc.asyncProperty(trees, queries, async (tree, query) => {
    // Many shrinks change a choice that the text does not show.
    const key = JSON.stringify([tree, query]);
    if (tried.has(key) || Date.now() > deadline) return true;
    tried.add(key);
    const outcome = await trial(tree, query, first?.failure.way ? [first.failure.way] : ways);
    if (!first) deadline = Date.now() + SHRINKING_TIME;
    first ??= outcome;
    if (outcome.failure) report = describe(seed, tree, query, outcome.failure);
    return !outcome.failure;
  });
  const { errorInstance } = await fc.check(property, { seed, numRuns: 1, unbiased: true });
  if (!first) throw new Error(`the trial with seed ${seed} broke`, { cause: errorInstance });
  return { ...first, report };
}

export async function explore(ways, { seed, runs }) {
  const tally = {
    runs: 0,
    ...Object.fromEntries(COUNTS.map((count) => [count, 0])),
    refusals: new Map(),
    reports: [],
  };
  for (; tally.runs < runs && tally.reports.length < MOST_FAILURES; tally.runs++) {
    if (tally.runs > 0 && tally.runs % PROGRESS_EVERY === 0)
      console.log(`${tally.runs} of ${runs}`);
    const outcome = await runSeed(seed + tally.runs, ways);
    for (const count of COUNTS) if (outcome[count]) tally[count]++;
    for (const [target, reason] of outcome.refusals ?? []) {
      tally.refusals.set(target, [...(tally.refusals.get(target) ?? []), reason]);
    }
    if (outcome.report) {
      console.log(`\n${outcome.report}`);
      tally.reports.push(outcome.report);
    }
  }
  return tally;
}
