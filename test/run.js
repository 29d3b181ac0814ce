// Runs every *.test.js in its own process and totals them. Arguments narrow the files by substring.
import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";

const folder = fileURLToPath(new URL(".", import.meta.url));
const filters = process.argv.slice(2);
const queue = readdirSync(folder, { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".test.js"))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)))
  .sort();
const totals = { passed: 0, failed: 0, skipped: 0 };
const skipReasons = new Map();

function runFile(file) {
  const child = spawn(process.execPath, ["--import", "tsx", join(folder, file)], {
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  return new Promise((resolve) => {
    child.on("close", (status) => resolve({ status, output: stripVTControlCharacters(output) }));
  });
}

function tally(file, { status, output }) {
  const figure = (label) =>
    Number(new RegExp(`^  ${label}:\\s+(\\d+)$`, "m").exec(output)?.[1] ?? 0);
  const passed = figure("Passed");
  const skips = [...output.matchAll(/^skipped: (.*)$/gm)].map((match) => match[1]);
  const died = status !== 0 || passed + skips.length === 0;
  const failed = Math.max(figure("Total") - passed, died ? 1 : 0);
  for (const reason of skips) skipReasons.set(reason, (skipReasons.get(reason) ?? 0) + 1);
  totals.passed += passed;
  totals.failed += failed;
  totals.skipped += skips.length;
  console.log(failed ? `FAIL ${file}\n${output}` : `ok   ${file} (${passed})`);
}

async function work() {
  for (let file = queue.shift(); file; file = queue.shift()) tally(file, await runFile(file));
}

await Promise.all(Array.from({ length: availableParallelism() }, work));
for (const [reason, count] of skipReasons) console.log(`skipped ${count}: ${reason}`);
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
