// Bundles the library and the command line into dist/.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { buildManuals } from "./manuals.ts";
import { buildPlayground } from "./playground.ts";
import { generateRuntime } from "./runtime.ts";
import { buildTypes } from "./types.ts";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const LIBRARIES = { index: "src/index.ts", zx: "src/zx.ts", prettier: "src/prettier.ts" };
const RUNTIME = "targets/typescript/runtime/index.ts";

/** Leaves the packages themselves out, but bundles a subpath such as `prettier/doc`. */
const loadedOnDemand: Plugin = {
  name: "loaded-on-demand",
  setup: (bundler) => bundler.onResolve({ filter: /^(prettier|zx)$/ }, () => ({ external: true })),
};

/** Commander loads this only for subcommands that are other programs, and findc has none. */
const commanderWithoutSubprocesses: Plugin = {
  name: "commander-without-subprocesses",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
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
  plugins: [loadedOnDemand],
  logLevel: "warning",
};

function bundleModules(): Promise<unknown> {
  const commands = readdirSync("src/cli/commands")
    .map((file) => file.replace(/\.ts$/, ""))
    .filter((name) => name !== "compile" && name !== "run");
  return build({
    ...COMMON,
    format: "esm",
    splitting: true,
    outdir: "dist",
    chunkNames: "chunks/[hash]",
    entryPoints: [
      ...Object.entries(LIBRARIES).map(([name, file]) => ({ in: file, out: name })),
      ...commands.map((name) => ({ in: `src/cli/commands/${name}.ts`, out: `commands/${name}` })),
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
async function bundleCommandLine(): Promise<void> {
  const common: BuildOptions = { ...COMMON, format: "cjs" };
  await Promise.all([
    build({ ...common, entryPoints: ["src/cli/launcher.ts"], outfile: "dist/findc.cjs" }),
    build({
      ...common,
      entryPoints: ["src/cli/main.ts"],
      outfile: "dist/main.cjs",
      minify: true,
      plugins: [loadedOnDemand, commanderWithoutSubprocesses],
      banner: { js: "(function (module, require) {" },
      footer: { js: "})" },
      legalComments: "linked",
      // A cached script cannot call import().
      supported: { "dynamic-import": false },
    }),
  ]);
  chmodSync("dist/findc.cjs", 0o755);
  // ASCII is the quickest to read, and esbuild leaves other characters in regexes.
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(
    "dist/main.cjs",
    readFileSync("dist/main.cjs", "utf8").replace(/[\x80-\uffff]/g, escape),
  );
  const env = { ...process.env, FINDC_WRITE_CODE_CACHE: "1" };
  for (const command of ["compile", "run"]) {
    execFileSync(process.execPath, ["dist/findc.cjs", command, WARM_UP], {
      env,
      stdio: ["ignore", "ignore", "inherit"],
    });
  }
}

rmSync("dist", { recursive: true, force: true });
await generateRuntime();
await Promise.all([bundleModules(), bundleRuntime(), bundleCommandLine(), buildPlayground()]);
buildManuals();
await buildTypes({ ...LIBRARIES, runtime: RUNTIME });
