// Bundles the playground, with the compiler inside it, into one HTML file.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Metafile, type Plugin } from "esbuild";
import { guides } from "./guides.ts";
import { generateRuntime } from "./runtime.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SOURCE = join(ROOT, "src/playground");

const prettierForBrowsers: Plugin = {
  name: "prettier-for-browsers",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^prettier$/ }, () => ({ path: join(SOURCE, "prettier.ts") })),
};

async function bundle(entry: string): Promise<{ text: string; metafile: Metafile }> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [join(SOURCE, entry)],
    bundle: true,
    minify: true,
    platform: "browser",
    format: "iife",
    target: ["chrome112", "firefox121", "safari16.5"],
    plugins: [prettierForBrowsers],
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  return { text: outputFiles.map(({ text }) => text).join(""), metafile };
}

/** Allows this one script, and no request of any kind. CodeMirror writes its styles inline. */
function policyFor(script: string): string {
  return [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "style-src 'unsafe-inline'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
}

/** The file is passed around on its own, so it carries the licences of what is in it. */
function licencesFor({ outputs }: Metafile): string {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const holders = new Map<string, string[]>();
  for (const folder of [".", ...new Set(folders.sort())]) {
    const file = readdirSync(join(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) continue;
    const text = readFileSync(join(ROOT, folder, file), "utf8").trim();
    const name = folder === "." ? "findc" : folder.replace(/^.*node_modules\//, "");
    holders.set(text, [...(holders.get(text) ?? []), name]);
  }
  const notices = [...holders].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}`);
  return notices.join("\n\n").replace(/--!?>/g, "");
}

/** Writes `dist/playground.html`. The runtime table must have been generated. */
export async function buildPlayground(): Promise<void> {
  const [code, styles] = await Promise.all([bundle("main.ts"), bundle("styles/index.css")]);
  // esbuild escapes "</script", but after "<!--" a browser may miss the real end tag too.
  const script = code.text.replaceAll("<!--", "\\x3C!--");
  const parts: Readonly<Record<string, string>> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policyFor(script)}" />`,
    styles: `<style>${styles.text}</style>`,
    guides: await guides(join(ROOT, "docs")),
    script: `<script>${script}</script>\n<!--\n${licencesFor(code.metafile)}\n-->`,
  };
  const page = readFileSync(join(SOURCE, "index.html"), "utf8").replace(
    /<!-- build: (\w+) -->/g,
    (marker, name: string) => parts[name] ?? marker,
  );
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  writeFileSync(join(ROOT, "dist/playground.html"), page);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await generateRuntime();
  await buildPlayground();
}
