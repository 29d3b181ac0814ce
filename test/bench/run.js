// npm run bench -- [options]. docs/performance.md describes the method.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync } from "node:fs";
import { availableParallelism, cpus, loadavg, release, tmpdir, totalmem, type } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { output } from "./contenders.js";
import { fixturesIn, remove } from "./fixtures.js";
import { measure } from "./measure.js";
import { record } from "./page.js";
import { compare, markdown, verdict } from "./report.js";
import { ROWS } from "./rows.js";
import { TOOLS } from "./tools.js";

const USAGE = `Usage: npm run bench -- [options]
  --tree DIR     the real tree, of 100,000 entries or more (default: /usr)
  --keep DIR     make the generated trees here, and leave them for the next run
  --only ROW,…   these rows; a name that ends in - stands for all that it begins
  --rounds N     timed runs of each program (default: 5)
  --write        put each row's figures in docs/performance.md and its chart, once measured`;

const OPTIONS = {
  tree: { type: "string", default: "/usr" },
  keep: { type: "string" },
  only: { type: "string" },
  rounds: { type: "string", default: "5" },
  write: { type: "boolean" },
  help: { type: "boolean", short: "h" },
};

const LEAST_ENTRIES = 100_000;

function choose(rows, only) {
  const fits = (name, { id }) => (name.endsWith("-") ? id.startsWith(name) : id === name);
  const names = only?.split(",");
  const unknown = names?.find((name) => !rows.some((row) => fits(name, row)));
  if (unknown !== undefined)
    throw new Error(
      `there is no row "${unknown}"; the rows are ${rows.map(({ id }) => id).join(", ")}`,
    );
  return rows.filter((row) => names?.some((name) => fits(name, row)) ?? true);
}

const countEntries = (cwd) =>
  Number(execFileSync("sh", ["-c", "find . 2>/dev/null | wc -l"], { cwd, encoding: "utf8" }));

const roughly = (count) => count.toLocaleString("en", { maximumSignificantDigits: 2 });

function describeSetting(tree, real, entries) {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const tools = Object.entries(TOOLS).map(([name, tool]) => `${name} ${tool?.version ?? "absent"}`);
  return [
    `Hardware: ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${memory}, ${type()} ${release().split("-")[0]}.`,
    `Programs: findc ${output("--version").trim()}, Node ${process.versions.node}, ${tools.join(", ")}.`,
    `The real tree is \`${tree}\`, with about ${roughly(entries)} entries, ${roughly(countEntries(join(real, "include")))} of them in its \`include\`. The locale is ${LC_ALL || LC_CTYPE || LANG || "C"}.`,
  ];
}

async function bench({ tree, keep, only, rounds, write }, scratch) {
  if (!/^[1-9]\d*$/.test(rounds)) throw new Error("--rounds takes a whole number above 0");
  const real = realpathSync(tree);
  if (!existsSync(join(real, "include/linux")))
    throw new Error(`${tree} has no include/linux; give --tree one that has, such as /usr`);
  const chosen = choose(ROWS, only);
  const entries = countEntries(real);
  if (entries < LEAST_ENTRIES) {
    const complaint = `${tree} has only ${entries} entries; give --tree one of ${LEAST_ENTRIES} or more`;
    if (write) throw new Error(complaint);
    console.error(complaint);
  }
  if (keep) mkdirSync(keep, { recursive: true });
  const places = {
    real: () => real,
    headers: () => join(real, "include"),
    ...fixturesIn(realpathSync(keep ?? scratch)),
  };
  const setting = describeSetting(tree, real, entries);
  console.error(`load average: ${loadavg()[0].toFixed(1)}`);

  const comparisons = [];
  let lacking = [];
  for (const row of chosen) {
    console.error(`measuring ${row.id}`);
    const contenders = row.contenders({ places, scratch });
    const results = measure(contenders, Number(rounds) * (row.repeat ?? 1), scratch);
    for (const comparison of compare(row, results)) {
      comparisons.push(comparison);
      console.error(`  ${verdict(comparison)}`);
    }
    if (write) lacking = await record(ROWS, setting, row.id, results);
  }
  console.log(markdown(comparisons, setting));
  if (lacking.length > 0) console.error(`the page has no figures yet for ${lacking.join(",")}`);
}

// Node reads these certificates as it starts, which can take longer than all the rest of a compile.
delete process.env.NODE_EXTRA_CA_CERTS;
const scratch = mkdtempSync(join(tmpdir(), "findc-bench-"));
// With a listener, an interrupt ends only the program being timed, and the scratch folder is removed.
process.on("SIGINT", () => {});
try {
  const { values } = parseArgs({ options: OPTIONS });
  if (values.help) console.log(USAGE);
  else await bench(values, scratch);
} catch (failure) {
  console.error(`bench: ${failure.message}`);
  process.exitCode = 1;
} finally {
  remove(scratch);
}
