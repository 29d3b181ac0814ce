import { rmSync } from "node:fs";
import { isAbsolute } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import ts from "typescript";

const LOOSE = "dist/declarations";

function emitDeclarations(roots: string[]): void {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ".");
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram(roots, { ...options, ...emitting, outDir: LOOSE });
  if (program.emit().emitSkipped) throw new Error("the type declarations were not written");
}

/** Keeps only the types that the entries export, since the rest name packages that users lack. */
export async function buildTypes(entries: Readonly<Record<string, string>>): Promise<void> {
  emitDeclarations(Object.values(entries));
  const inputs = Object.entries(entries).map(([name, file]) => [
    name,
    `${LOOSE}/${file.replace(/\.ts$/, ".d.ts")}`,
  ]);
  const bundle = await rollup({
    input: Object.fromEntries(inputs),
    plugins: [dts()],
    external: (id, importer) => importer !== undefined && !id.startsWith(".") && !isAbsolute(id),
    treeshake: { moduleSideEffects: false },
    onLog: (_level, { code, message }) => {
      if (code !== "UNUSED_EXTERNAL_IMPORT") throw new Error(message);
    },
  });
  await bundle.write({
    dir: "dist",
    entryFileNames: "[name].d.ts",
    chunkFileNames: "chunks/[hash].d.ts",
  });
  rmSync(LOOSE, { recursive: true });
}
