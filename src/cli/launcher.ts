#!/usr/bin/env node
// Compiling the bundle takes longer than compiling a query, so the build leaves V8's code beside it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import type * as CommandLine from "./main.ts";

// V8 caches the functions that have run, and loads them all, so each quick command has its own cache.
const command = process.argv[2] === "run" ? "run" : "compile";
const cache = join(
  __dirname,
  `${command}.${process.version}-${process.platform}-${process.arch}.cache`,
);
const filename = join(__dirname, "main.cjs");

const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const loaded: { exports?: typeof CommandLine } = {};
script.runInThisContext()(loaded, require);

const load: CommandLine.Loader = (name) =>
  import(pathToFileURL(join(__dirname, "commands", `${name}.js`)).href);

void loaded.exports?.main(load).then(() => {
  if (process.env.FINDC_WRITE_CODE_CACHE) writeFileSync(cache, script.createCachedData());
});
