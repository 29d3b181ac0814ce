#!/usr/bin/env node
// Compiling the bundle takes longer than compiling a query, so the build leaves V8's code beside it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import type * as CommandLine from "./main.ts";

// V8 loads the whole of a cache, so each quick command has a bundle of its own.
const command = process.argv[2] === "run" ? "run" : "compile";
const cache = join(
  __dirname,
  `${command}.${process.version}-${process.platform}-${process.arch}.cache`,
);
const filename = join(__dirname, `${command}.cjs`);

const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const loaded: { exports?: typeof CommandLine & { command: unknown } } = {};
script.runInThisContext()(loaded, require);

// A cached script cannot call import() itself.
const load = ((name: string) =>
  name === command
    ? Promise.resolve(loaded.exports?.command)
    : import(pathToFileURL(join(__dirname, "commands", `${name}.js`)).href)) as CommandLine.Loader;

void loaded.exports?.main(load).then(() => {
  if (process.env.FINDC_WRITE_CODE_CACHE) writeFileSync(cache, script.createCachedData());
});
