// Bundles the library and the command line into dist/.
import { chmodSync, existsSync, readdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions, type Plugin } from "esbuild";
import ts from "typescript";
import { generateRuntime } from "./runtime.ts";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const LIBRARIES = ["index", "zx", "prettier"].filter((name) => existsSync(`src/${name}.ts`));

/** Leaves the packages themselves out, but bundles a subpath such as `prettier/doc`. */
const loadedOnDemand: Plugin = {
  name: "loaded-on-demand",
  setup: (bundler) => bundler.onResolve({ filter: /^(prettier|zx)$/ }, () => ({ external: true })),
};

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  plugins: [loadedOnDemand],
  logLevel: "warning",
};

function bundleModules(): Promise<unknown> {
  const commands = readdirSync("src/cli/commands").map((file) => file.replace(/\.ts$/, ""));
  return build({
    ...COMMON,
    format: "esm",
    splitting: true,
    outdir: "dist",
    chunkNames: "chunks/[hash]",
    entryPoints: [
      ...LIBRARIES.map((name) => ({ in: `src/${name}.ts`, out: name })),
      ...commands.map((name) => ({ in: `src/cli/commands/${name}.ts`, out: `commands/${name}` })),
    ],
    // Bundled CommonJS dependencies call `require` for Node's own modules.
    banner: { js: `const require = globalThis.process?.getBuiltinModule;` },
  });
}

/** One CommonJS file starts sooner than a graph of ES modules does. */
async function bundleLauncher(): Promise<void> {
  await build({
    ...COMMON,
    format: "cjs",
    minify: true,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/findc.cjs",
    define: { "import.meta.url": "moduleUrl" },
    banner: {
      js: `#!/usr/bin/env node\n"use strict";const moduleUrl=require("node:url").pathToFileURL(__filename).href;`,
    },
  });
  chmodSync("dist/findc.cjs", 0o755);
}

function emitTypes(): void {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ".");
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const roots = LIBRARIES.map((name) => `src/${name}.ts`);
  const program = ts.createProgram(roots, { ...options, ...emitting, outDir: "dist/types" });
  if (program.emit().emitSkipped) throw new Error("the type declarations were not written");
}

rmSync("dist", { recursive: true, force: true });
await generateRuntime();
await Promise.all([bundleModules(), bundleLauncher()]);
emitTypes();
