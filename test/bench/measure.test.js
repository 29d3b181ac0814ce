// The benchmark is not among the tests, but its figures are only worth having if these hold.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratch } from "../support/scratch.js";
import { shell } from "./contenders.js";
import { measure, median } from "./measure.js";
import { withRow } from "./page.js";
import { compare, markdown, verdict } from "./report.js";

const ours = shell("findc", "echo ./a; echo ./b");

test("the same paths in another order or spelling are the same answer", () => {
  const results = measure(
    [ours, shell("peer", "echo b; echo a"), { name: "absent" }],
    2,
    scratch(),
  );
  assert.equal(
    [...results].map(([name, { times }]) => [name, times.length]),
    [
      ["findc", 2],
      ["peer", 2],
    ],
  );
});

test("another answer, in any round, or a failure ends the run", () => {
  const cwd = scratch();
  const against = (command) => () =>
    measure(
      [
        { ...ours, cwd },
        { ...shell("peer", command), cwd },
      ],
      1,
      cwd,
    );
  assert.throws(against("echo a"), /answers differ/);
  assert.throws(against("echo a; echo b; echo c"), /answers differ/);
  assert.throws(against("echo a; [ -e ran ] || echo b; touch ran"), /answers differ/);
  assert.throws(against("echo a; echo b; exit 2"), /peer failed/);
});

test("a ratio is against the fastest peer, and a loss or an absence is said", () => {
  const against = [
    { label: "best", peers: ["slow", "quick", "gone"], target: 1.5 },
    { label: "slow", peers: ["slow"], target: 1 },
    { label: "gone", peers: ["gone"], target: 1 },
  ];
  const times = { findc: 2, slow: 4, quick: 1 };
  const results = new Map(Object.entries(times).map(([name, seconds]) => [name, { seconds }]));
  const comparisons = compare({ work: "work", against }, results);
  assert.equal(comparisons.map(verdict), [
    "best: quick: 2.00 (at most 1.5: MISSED)",
    "slow: 0.50 (at most 1: met)",
    "gone: absent",
  ]);
  assert.match(markdown(comparisons, []), /2\.00 s .* best: quick .* 1\.00 s .* 2\.00/);
  assert.equal([median([9, 1, 2]), median([10, 1, 2, 4])], [2, 3]);
});

test("a row's figures join those from the same setting, and replace those from another", () => {
  const taking = (seconds) => new Map([["findc", { seconds, megabytes: 1 }]]);
  const first = withRow(undefined, ["here"], "a", taking(1));
  const again = withRow(withRow(first, ["here"], "b", taking(2)), ["here"], "a", taking(3));
  assert.equal([again.rows.a.findc.seconds, again.rows.b.findc.seconds], [3, 2]);
  assert.equal(Object.keys(withRow(again, ["there"], "b", taking(4)).rows), ["b"]);
});

test.run();
