import { test } from "uvu";
import * as assert from "uvu/assert";
import { testIf, which } from "../support/programs.js";
import { explore } from "./explore.js";
import { FAVORED } from "./generators/choices.js";
import { canBeGuest } from "./user.js";
import { isPresent, PLAIN_WAYS, WAYS } from "./ways/index.js";

const seed = Number(process.env.FINDC_SEED ?? 1);
const runs = Number(process.env.FINDC_RUNS ?? 120);
/** Shares mean little in a run shorter than this. */
const SAMPLE = 100;
const MOST_REFUSED = { posix: 1 / 3, other: 0.1 };

const ALL_WAYS = [...WAYS, ...PLAIN_WAYS];
const ways = ALL_WAYS.filter(({ system }) => isPresent(system));
let tally;

test.before(async () => {
  tally = await explore(ways, { seed, runs });
  const refused = [...tally.refusals].map(([target, reasons]) => `${target} ${reasons.length}`);
  console.log(
    `${tally.runs} queries from seed ${seed} on ${ways.map(({ name }) => name).join(", ")}:`,
    `${tally.valid} valid, ${tally.matched} matched something,`,
    `${tally.doubtful} left to the runner alone, ${tally.unsettled} with no one right answer,`,
    `${tally.plain} with a plain form of their own; refused: ${refused.join(", ") || "none"}`,
  );
});

for (const { name, system } of ALL_WAYS) {
  testIf(
    test,
    isPresent(system),
    system,
  )(`${name} agrees with the reference`, () => {
    const failures = tally.reports.filter((report) => report.split(/[:,]/)[0] === name);
    assert.is(failures.length, 0, "the disagreements are printed above");
  });
}

test("every query was tried, and none changed a tree that it should only read", () => {
  assert.is(tally.reports.length, 0, "the disagreements are printed above");
  assert.is(tally.runs, runs);
});

if (!canBeGuest) testIf(test, false, "a Node that any user may run")("trees with locked entries");
if (!which("git")) testIf(test, false, "git")("searches from git");

if (runs >= SAMPLE && FAVORED.length === 0) {
  test("most queries are valid, match something, and have one right answer", () => {
    assert.ok(tally.valid > 0.95 * tally.runs, `${tally.valid} valid`);
    assert.ok(tally.matched > 0.5 * tally.runs, `${tally.matched} matched`);
    assert.ok(tally.doubtful + tally.unsettled < 0.1 * tally.runs, `${tally.doubtful} doubtful`);
  });

  test("refusals are rare", () => {
    for (const [target, reasons] of tally.refusals) {
      const most = (MOST_REFUSED[target] ?? MOST_REFUSED.other) * tally.runs;
      assert.ok(reasons.length <= most, `${target}:\n${[...new Set(reasons)].join("\n")}`);
    }
  });
}

test.run();
