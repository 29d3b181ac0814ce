// npm run bench -- [options]. docs/performance.md describes the method.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, release, tmpdir, totalmem, type } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { projectRoot } from "../support/cli.js";
import { chart } from "./chart.js";
import { output } from "./contenders.js";
import { fixturesIn, remove } from "./fixtures.js";
import { measure } from "./measure.js";
import { compare, formatRatio, markdown } from "./report.js";
import { rowsFor } from "./rows.js";
import { TOOLS } from "./tools.js";

const USAGE = `Usage: npm run bench -- [options]
  --tree DIR     the real tree, of 100,000 entries or more (default: /usr)
  --keep DIR     make the generated trees here, and leave them for the next run
  --only ROW,…   these rows; a name that ends in - stands for all that it begins
  --rounds N     timed runs of each program (default: 5)
  --write        rewrite the results in docs/performance.md, and its chart`;

const OPTIONS = {
  tree: { type: "string", default: "/usr" },
  keep: { type: "string" },
  only: { type: "string" },
  rounds: { type: "string", default: "5" },
  write: { type: "boolean" },
  help: { type: "boolean", short: "h" },
};

const [LOAD] = loadavg();
const LEAST_ENTRIES = 100_000;
const IMAGE = "![The ratios in the table below, as bars](performance.svg)";
const RESULTS = /(?<=<!-- results -->)[^]*(?=<!-- end of results -->)/;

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

function describeSetting(trees, rounds) {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const tools = Object.entries(TOOLS).map(([name, tool]) => `${name} ${tool?.version ?? "absent"}`);
  return [
    `Hardware: ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${memory}, ${type()} ${release().split("-")[0]}.`,
    `Programs: findc ${output("--version").trim()}, Node ${process.versions.node}, ${tools.join(", ")}.`,
    `Entries: ${trees.map(([name, count]) => `${count.toLocaleString("en")} in ${name}`).join(", ")}.`,
    `Rounds: ${rounds}, in the ${LC_ALL || LC_CTYPE || LANG || "C"} locale. Load average at the start: ${LOAD.toFixed(1)}.`,
  ];
}

async function writeDocs(results, picture) {
  const page = join(projectRoot, "docs/performance.md");
  const text = readFileSync(page, "utf8");
  if (!RESULTS.test(text)) throw new Error(`${page} has lost the comments that mark its results`);
  const style = { ...(await resolveConfig(page)), filepath: page };
  writeFileSync(
    page,
    await format(
      text.replace(RESULTS, () => `\n\n${IMAGE}\n\n${results}\n\n`),
      style,
    ),
  );
  writeFileSync(join(projectRoot, "docs/performance.svg"), picture);
}

async function bench({ tree, keep, only, rounds, write }, scratch) {
  if (!/^[1-9]\d*$/.test(rounds)) throw new Error("--rounds takes a whole number above 0");
  if (write && only) throw new Error("--write needs every row; leave out --only");
  const real = realpathSync(tree);
  const rows = choose(rowsFor(real), only);
  const entries = countEntries(real);
  if (entries < LEAST_ENTRIES) {
    const complaint = `${tree} has only ${entries} entries; give --tree one of ${LEAST_ENTRIES} or more`;
    if (write) throw new Error(complaint);
    console.error(complaint);
  }
  if (keep) mkdirSync(keep, { recursive: true });
  const places = { real: () => real, ...fixturesIn(realpathSync(keep ?? scratch), entries) };

  const comparisons = rows.flatMap((row) => {
    console.error(`measuring ${row.id}`);
    const contenders = row.contenders({ places, scratch });
    const found = compare(row, measure(contenders, Number(rounds) * (row.repeat ?? 1), scratch));
    for (const { peer, ratio } of found)
      console.error(`  ${peer}: ${ratio ? formatRatio(ratio) : "absent"}`);
    return found;
  });
  const trees = [[`the real tree (\`${tree}\`)`, entries]];
  if (!only) trees.push(["the generated one", countEntries(places.generated())]);
  const results = markdown(comparisons, describeSetting(trees, rounds));
  console.log(results);
  if (write) await writeDocs(results, chart(comparisons));
}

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
