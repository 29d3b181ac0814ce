// Keeps each row's latest figures in results.json, and writes docs/performance.md from those.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { format, resolveConfig } from "prettier";
import { projectRoot } from "../support/cli.js";
import { chart } from "./chart.js";
import { compare, markdown } from "./report.js";

const STORE = join(projectRoot, "test/bench/results.json");
const PAGE = join(projectRoot, "docs/performance.md");
const IMAGE = "![The ratios in the table below, as bars](performance.svg)";
const RESULTS = /(?<=<!-- results -->)[^]*(?=<!-- end of results -->)/;

async function writeFormatted(filepath, text) {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

/** The stored figures with one row's new ones. Those from another setting cannot stand beside it. */
export function withRow(stored, setting, id, results) {
  const kept = isDeepStrictEqual(stored?.setting, setting) ? stored.rows : {};
  const figures = [...results].map(([name, { seconds, megabytes }]) => [
    name,
    { seconds: Number(seconds.toFixed(4)), megabytes: megabytes && Math.round(megabytes) },
  ]);
  return { setting, rows: { ...kept, [id]: Object.fromEntries(figures) } };
}

/** Puts a row's results on the page, and returns the ids of the rows that the page still lacks. */
export async function record(rows, setting, id, results) {
  const text = readFileSync(PAGE, "utf8");
  if (!RESULTS.test(text)) throw new Error(`${PAGE} has lost the comments that mark its results`);
  const before = existsSync(STORE) ? JSON.parse(readFileSync(STORE, "utf8")) : undefined;
  const stored = withRow(before, setting, id, results);
  const comparisons = rows
    .filter((row) => row.id in stored.rows)
    .flatMap((row) => compare(row, new Map(Object.entries(stored.rows[row.id]))));
  await writeFormatted(STORE, JSON.stringify(stored));
  await writeFormatted(
    PAGE,
    text.replace(RESULTS, () => `\n\n${IMAGE}\n\n${markdown(comparisons, setting)}\n\n`),
  );
  writeFileSync(join(projectRoot, "docs/performance.svg"), chart(comparisons));
  return rows.map((row) => row.id).filter((each) => !(each in stored.rows));
}
