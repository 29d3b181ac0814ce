// Bundles the library and the command line into dist/.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { buildManuals } from "./manuals.ts";
import { buildPlayground } from "./playground.ts";
import { generateRuntime } from "./runtime.ts";
import { buildTypes } from "./types.ts";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const LIBRARIES = { index: "src/index.ts", zx: "src/zx.ts", prettier: "src/prettier.ts" };
/** What the quick commands seldom need, by the name that they load it under. */
const ON_DEMAND = { modules: "src/compile.ts", shell: "src/runner/shell.ts" };
const RUNTIME = "targets/typescript/runtime/index.ts";

/** Leaves the packages themselves out, but bundles a subpath such as `prettier/doc`. */
const loadedOnDemand: Plugin = {
  name: "loaded-on-demand",
  setup: (bundler) => bundler.onResolve({ filter: /^(prettier|zx)$/ }, () => ({ external: true })),
};

/** Node's modules that Commander loads, at a cost, and what will do for findc in their place. */
const COMMANDER_STAND_INS: Readonly<Record<string, string>> = {
  // Only for subcommands that are other programs.
  "node:child_process": "",
  "node:process": "module.exports = process;",
};

const quickCommander: Plugin = {
  name: "quick-commander",
  setup(bundler) {
    const namespace = "stand-in";
    bundler.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      importer.includes("commander") && path in COMMANDER_STAND_INS
        ? { path, namespace }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: COMMANDER_STAND_INS[path],
    }));
  },
};

/** Spares Chevrotain the two things that make it slow to start. */
const quickChevrotain: Plugin = {
  name: "quick-chevrotain",
  setup(bundler) {
    const path = resolve("src/build/chevrotain-helpers.ts");
    bundler.onResolve({ filter: /^lodash-es$/ }, ({ importer }) =>
      importer.includes("cst-dts-gen") ? undefined : { path },
    );
    // The analysis adds and deletes some 90 properties of the parser, and V8 copies a "fast"
    // object's shape for each. Deleting one that is not the last makes it a plain table instead.
    bundler.onLoad({ filter: /to-fast-properties\.js$/ }, () => ({
      contents: "export function toFastProperties(o) { o.a = o.b = 0; delete o.a; delete o.b; }",
    }));
  },
};

/** A query of the usual kind, run once so that V8's cache holds the code that such queries need. */
const WARM_UP =
  'files in docs skip ".git" where "*.{c,md}" and size > 1 KiB and not modified within 2 days';

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  plugins: [loadedOnDemand, quickChevrotain],
  logLevel: "warning",
};

function bundleModules(): Promise<unknown> {
  const commands = readdirSync("src/cli/commands")
    .map((file) => file.replace(/\.ts$/, ""))
    .map((name) => [name, `src/cli/commands/${name}.ts`] as const);
  return build({
    ...COMMON,
    format: "esm",
    splitting: true,
    outdir: "dist",
    chunkNames: "chunks/[hash]",
    entryPoints: [
      ...Object.entries(LIBRARIES).map(([name, file]) => ({ in: file, out: name })),
      ...[...commands, ...Object.entries(ON_DEMAND)].map(([name, file]) => ({
        in: file,
        out: `commands/${name}`,
      })),
    ],
    // Bundled CommonJS dependencies call `require` for Node's own modules.
    banner: {
      js: `import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);`,
    },
  });
}

/** One file that shares nothing with the compiler, and that a bundler can take apart again. */
function bundleRuntime(): Promise<unknown> {
  return build({ ...COMMON, format: "esm", entryPoints: [RUNTIME], outfile: "dist/runtime.js" });
}

/** One CommonJS file starts sooner than a graph of ES modules does, and V8 can cache its code. */
async function bundleQuickCommand(name: string): Promise<void> {
  const outfile = `dist/${name}.cjs`;
  const contents = `
    export { main } from "./src/cli/main.ts";
    export * as command from "./src/cli/commands/${name}.ts";`;
  await build({
    ...COMMON,
    format: "cjs",
    stdin: { contents, resolveDir: "." },
    outfile,
    minify: true,
    plugins: [quickChevrotain, quickCommander],
    banner: { js: "(function (module, require) {" },
    footer: { js: "})" },
    legalComments: "linked",
  });
  // ASCII is the quickest to read, and esbuild leaves other characters in regexes.
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(outfile, readFileSync(outfile, "utf8").replace(/[\x80-\uffff]/g, escape));
  execFileSync(process.execPath, ["dist/findc.cjs", name, WARM_UP], {
    env: { ...process.env, FINDC_WRITE_CODE_CACHE: "1" },
    stdio: ["ignore", "ignore", "inherit"],
  });
}

async function bundleCommandLine(): Promise<void> {
  const outfile = "dist/findc.cjs";
  await build({ ...COMMON, format: "cjs", entryPoints: ["src/cli/launcher.ts"], outfile });
  chmodSync(outfile, 0o755);
  await Promise.all(["compile", "run"].map(bundleQuickCommand));
}

rmSync("dist", { recursive: true, force: true });
await generateRuntime();
await Promise.all([bundleModules(), bundleRuntime(), bundleCommandLine(), buildPlayground()]);
buildManuals();
await buildTypes({ ...LIBRARIES, runtime: RUNTIME });
