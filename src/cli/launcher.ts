#!/usr/bin/env node
// Compiling the bundle takes longer than compiling a query, so the build leaves V8's code beside it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import type * as CommandLine from "./main.ts";

const bundle = join(__dirname, "main.cjs");
const cache = join(__dirname, `main.${process.version}-${process.platform}-${process.arch}.cache`);

/** V8 caches only the functions that have run. */
const WARM_UP = [
  ['files in src skip ".git" where "*.{c,h}" and size > 1 KiB and modified within 2 days'],
  ["--target", "gnu", 'files where contains "TODO" and "a/**/b" sorted print "{size} {path}"'],
  ["run", 'entries in dist where depth = 0 and not "*.c" count'],
];

const script = new Script(`(function (module, require) {${readFileSync(bundle, "utf8")}\n})`, {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const loaded: { exports?: typeof CommandLine } = {};
script.runInThisContext()(loaded, require);

const load: CommandLine.Loader = (name) =>
  import(pathToFileURL(join(__dirname, "commands", `${name}.js`)).href);

async function writeCache(): Promise<void> {
  for (const words of WARM_UP) await loaded.exports?.main(load, words);
  writeFileSync(cache, script.createCachedData());
}

void (process.env.FINDC_WRITE_CODE_CACHE ? writeCache() : loaded.exports?.main(load));
