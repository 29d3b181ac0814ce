// A value must mean the same whether it is bound by the compiler or arrives at run time.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readDate } from "../../grammar/literals/dates.ts";
import { readMode } from "../../grammar/literals/modes.ts";
import { asDate, asMode, midnight } from "../../targets/typescript/runtime/parameters.ts";
import { found, importModule, plant } from "./support.js";

const SPAN = { start: 0, end: 0 };
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(""));

function outcome(read) {
  try {
    return read();
  } catch {
    return "rejected";
  }
}

function agree(numRuns, values, atRunTime, whenCompiled) {
  let accepted = 0;
  const property = fc.property(values, (value) => {
    const expected = outcome(() => whenCompiled(value));
    if (expected !== "rejected") accepted++;
    assert.equal(
      outcome(() => atRunTime(value)),
      expected,
    );
  });
  fc.assert(property, { seed: 3, numRuns });
  assert.ok(accepted > numRuns / 20);
}

test("modes", () => {
  const modes = textOf(["u", "go", "a", "+", "-", "=", "+rw", "x", "s", "t", ",", "64", "7"], 6);
  agree(
    3000,
    modes,
    (text) => asMode("m", text),
    (text) => readMode(text, SPAN),
  );
});

function millisecondsOf({ daysAgo, year, month, day, hour, minute, second, offsetMinutes }) {
  if (daysAgo !== undefined) return midnight(daysAgo);
  const parts = [year, month - 1, day, hour, minute, second];
  return offsetMinutes === undefined
    ? new Date(...parts).getTime()
    : Date.UTC(...parts) - offsetMinutes * 60_000;
}

test("dates", () => {
  const days = fc.constantFrom(
    "2024-02-29",
    "2023-02-29",
    "2024/1/5",
    "1969.12.31",
    "2024-13-01",
    "05/01/2024",
    "Today",
    "3 days before today",
  );
  const clocks = fc.constantFrom("", "", " 9:05", "T14:00:30", "t23:59:59.900", " 24:00", " 10:60");
  const zones = fc.constantFrom("", "", "Z", " UTC", "+02:00", "-0330", "+05", "+24:00");
  const dates = fc.tuple(days, clocks, zones).map((parts) => parts.join(""));
  agree(
    1500,
    dates,
    (text) => asDate("d", text),
    (text) => millisecondsOf(readDate(text, SPAN)),
  );
});

test("patterns and amounts", async () => {
  const cwd = plant({
    a: "x".repeat(1100),
    b1: "x",
    "]": "",
    "-": "",
    "[a": "",
    "!": "",
    "[!]": "",
  });
  const both = async (numRuns, source, values) => {
    const search = (await importModule(source)).default;
    agree(
      numRuns,
      values,
      (value) => search.sync({ value }, { cwd }).sort(),
      (value) => found(source, cwd, { value }),
    );
  };
  await both(
    400,
    "files where name $value",
    textOf(["[", "[", "]", "]", "!", "^", "-", "a", "b", "*", "?", "[:digit:]", "[:no:]"], 6),
  );
  await both(
    30,
    "files where size = $value kB",
    fc.constantFrom("1.1", ".001", "0", "01.10", "1.", "-1", "1e3"),
  );
  await both(20, "files where contains $value", fc.constantFrom("", "x", "x\n", "xx"));
});

test.run();
