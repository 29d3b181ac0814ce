import { ExcerptBuilder } from "../text/excerpt.ts";
import { interpreterOf, isShell } from "../text/syntax.ts";
import { dockerfile } from "./dockerfile.ts";
import { type Host, snippet } from "./host.ts";
import { makefile } from "./make.ts";
import { packageJson } from "./package-json.ts";
import { yaml } from "./yaml.ts";

export const shellScript: Host = {
  hasComments: true,
  snippets: (text) => [snippet(new ExcerptBuilder(text).copy(0, text.length).build())],
};

const OTHER_EXTENSIONS = new Set(
  [
    "md rst txt html xml json css map lock log csv pdf dockerignore",
    "c h cc cpp hpp js cjs mjs jsx ts tsx py pyi rb go rs java pl pm php vim",
    "o a so pyc class jar wasm gz xz zip png jpg jpeg gif svg woff2 mo",
  ].flatMap((line) => line.split(" ")),
);

/** The first match counts, so that `Dockerfile.sh` is a script. */
const HOSTS_BY_NAME: readonly (readonly [RegExp, Host])[] = [
  [/^package\.json$/, packageJson],
  [/\.ya?ml$/i, yaml],
  [/\.(?:sh|bash|dash|ash|ksh|zsh|command)(?:\.in)?$/i, shellScript],
  [
    /^\.(?:(?:ba|k|z)shrc|z?profile|zshenv|bash_(?:profile|login|logout|aliases)|envrc)$/,
    shellScript,
  ],
  [/^(?:PKG|APK)BUILD$/, shellScript],
  [/^(?:GNU|BSD)?makefile(?:\.|$)|\.(?:mk|mak|make|makefile)$/i, makefile],
  [/^(?:docker|container)file(?:[._-]|$)|\.(?:docker|container)file$/i, dockerfile],
];

const baseName = (file: string) => file.replace(/^.*[/\\]/s, "");

/** Its extension shows that it holds no commands, so it need not be opened. */
export function isOfAnotherKind(file: string): boolean {
  const name = baseName(file);
  const extension = /.\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  return name !== "package.json" && OTHER_EXTENSIONS.has(extension);
}

/** The kind of file that a `#!` line, or else the name, shows it to be. */
export function hostOf(file: string, firstLine: string): Host | undefined {
  const name = isOfAnotherKind(file) ? "" : baseName(file);
  const named = HOSTS_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  if (!firstLine.startsWith("#!") || (named && named !== shellScript)) return named;
  const program = interpreterOf(firstLine);
  if (/(?:^|\/)g?make$/.test(program)) return makefile;
  // A template's `#!@SHELL@` names no language.
  return isShell(program) ? shellScript : /^[@$]/.test(program) ? named : undefined;
}

/** As `hostOf`, for a file that was asked for by name: with no extension and no `#!`, it is shell. */
export function hostOfNamed(file: string, firstLine: string): Host | undefined {
  const isUnmarked = !firstLine.startsWith("#!") && !/.\./.test(baseName(file));
  return hostOf(file, firstLine) ?? (isUnmarked ? shellScript : undefined);
}
