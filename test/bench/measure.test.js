// The benchmark is not among the tests, but its figures are only worth having if these hold.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratch } from "../support/scratch.js";
import { shell } from "./contenders.js";
import { measure, median } from "./measure.js";
import { compare, markdown } from "./report.js";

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
  const text = markdown(compare({ work: "work", against }, results), []);
  assert.match(text, "Targets met: 1 of 2.");
  assert.match(text, /best: quick .* 2\.00 +\| ≤ 1\.5: \*\*missed/);
  assert.match(text, /slow .* 0\.50 +\| ≤ 1: met/);
  assert.match(text, /gone .* absent .* not measured/);
  assert.equal([median([9, 1, 2]), median([10, 1, 2, 4])], [2, 3]);
});

test.run();
