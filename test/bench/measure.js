// Times whole processes in turns, and holds every run's output against the others'.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GNU_TIME } from "./tools.js";

/** A contender that takes many seconds a run is timed no more often than this. */
const SLOW_ROUNDS = 3;

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Output goes to a file: a pipe would time the reader too, and grep cheats for /dev/null. */
function runOnce({ name, cwd }, [program, ...args], scratch) {
  const file = join(scratch, "output");
  const output = openSync(file, "w");
  const began = process.hrtime.bigint();
  const { status, stderr, error } = spawnSync(program, args, {
    cwd,
    stdio: ["ignore", output, "pipe"],
  });
  const seconds = Number(process.hrtime.bigint() - began) / 1e9;
  closeSync(output);
  const text = readFileSync(file, "latin1");
  // A search exits with 1 after a directory that it may not read, and grep when nothing matches.
  const wentOn = status === 1 && (text !== "" || stderr.length === 0);
  if (status !== 0 && !wentOn) throw new Error(`${name} failed: ${error?.message ?? stderr}`);
  const lines = text.split("\n").filter(Boolean);
  return { seconds, lines: lines.map((line) => line.replace(/^\.\//, "")).sort() };
}

function answerChecker() {
  const first = new Map();
  return ({ name, cwd, question = cwd }, lines) => {
    if (!first.has(question)) first.set(question, { name, lines });
    const known = first.get(question);
    const longer = lines.length > known.lines.length ? lines : known.lines;
    const at = longer.findIndex((_, index) => lines[index] !== known.lines[index]);
    if (at < 0) return;
    const [ours, theirs] = [known.lines, lines].map(
      (all) => `${all.length} lines, ${all[at] ?? "none"}`,
    );
    throw new Error(
      `the answers differ at sorted line ${at + 1}: ${known.name}: ${ours}; ${name}: ${theirs}`,
    );
  };
}

/**
 * Each contender's median seconds, peak megabytes and lines of output, by name. Contenders with the
 * same `question` (by default, the same `cwd`) must print the same lines. An `untimed` one only
 * vouches for the answer, and one with no `argv` is absent.
 */
export function measure(contenders, rounds, scratch) {
  const check = answerChecker();
  const present = contenders.filter(({ argv }) => argv);
  const results = new Map();
  // The first run is not timed: it fills the caches, and is the one whose memory is taken.
  for (const contender of present) {
    const usage = join(scratch, "usage");
    const meter = GNU_TIME ? [GNU_TIME.path, "-q", "-f", "%M", "-o", usage] : [];
    const { lines } = runOnce(contender, [...meter, ...contender.argv], scratch);
    check(contender, lines);
    const megabytes = GNU_TIME && (Number(readFileSync(usage, "utf8")) * 1024) / 1e6;
    results.set(contender.name, { megabytes, lines: lines.length, times: [] });
  }
  for (let round = 0; round < rounds; round++) {
    const due = present.filter(({ untimed, slow }) => !untimed && !(slow && round >= SLOW_ROUNDS));
    // Each round starts one further on, so that no contender always goes first.
    for (const index of due.keys()) {
      const contender = due[(index + round) % due.length];
      const { seconds, lines } = runOnce(contender, contender.argv, scratch);
      check(contender, lines);
      results.get(contender.name).times.push(seconds);
    }
  }
  for (const result of results.values()) result.seconds = median(result.times);
  return results;
}
