import { interpreterOf, isShell } from "../text/syntax.ts";
import { crontab } from "./crontab.ts";
import { dockerfile } from "./dockerfile.ts";
import type { Host } from "./host.ts";
import { justfile } from "./justfile.ts";
import { makefile } from "./make.ts";
import { markdown } from "./markdown.ts";
import { packageJson } from "./package-json.ts";
import { shellScript } from "./shell.ts";
import { rpmSpec } from "./spec.ts";
import { yaml } from "./yaml.ts";

const OTHER_EXTENSIONS = new Set(
  [
    "rst adoc txt html xml json css map lock log csv pdf dockerignore patch diff po pot",
    "c h cc cpp hpp js cjs mjs jsx ts tsx py pyi rb go rs java pl pm php vim lua ps1 bat cmd",
    "o a so pyc class jar wasm gz xz zip png jpg jpeg gif svg woff2 mo",
  ].flatMap((line) => line.split(" ")),
);

/** The first match counts, so that `Dockerfile.sh` is a script. */
const HOSTS_BY_NAME: readonly (readonly [RegExp, Host])[] = [
  [/^package\.json$/, packageJson],
  [/\.ya?ml$/i, yaml],
  [/\.(?:md|mdx|markdown)$/i, markdown],
  [/\.(?:sh|bash|dash|ash|ksh|zsh|zsh-theme|bats|command|ebuild|eclass)(?:\.in)?$/i, shellScript],
  [/^\.?(?:(?:ba|k|mk|z)shrc|z?profile|zshenv|zlog(?:in|out)|bash_\w+)$/, shellScript],
  [/^\.(?:envrc|aliases|functions|xinitrc|xprofile)$|^(?:PKG|APK)BUILD$/, shellScript],
  [/^(?:GNU|BSD)?makefile(?:\.|$)|\.(?:mk|mak|make|makefile)$/i, makefile],
  [/^(?:docker|container)file(?:[._-]|$)|\.(?:docker|container)file$/i, dockerfile],
  [/\.spec(?:\.in)?$/, rpmSpec],
  [/^\.?justfile$|\.just(?:file)?$/i, justfile],
  [/^crontab(?:[._-]|$)|\.(?:cron|crontab|cron\.d)$/i, crontab],
];

/** zsh's completion files, ShellCheck's directive, and the lines that tell an editor the language. */
const SAYS_SHELL =
  /^#(?:compdef|autoload)\b|^#.*(?:shellcheck shell=|\b(?:ft|filetype)=(?:ba|z)?sh\b|-\*-.*\b(?:sh|shell-script)\b.*-\*-)/m;
/** A function, or the end of a compound command, as no other language writes them. */
const LOOKS_LIKE_SHELL = /^(?:function\s+)?[\w:.-]+\s*\(\)\s*\{?$|^\s*(?:fi|esac|done)$/m;
/** Files that hold shell among text of their own, with their own quoting. */
const EMBEDS_SHELL = /\.(?:nix|tf|groovy|cmake|j2|tmpl|tpl|erb|m4|ac|bb\w*)(?:\.in)?$|^Jenkinsfile/;

const baseName = (file: string) => file.replace(/^.*[/\\]/s, "");

/** Its extension shows that it holds no commands, so it need not be opened. */
export function isOfAnotherKind(file: string): boolean {
  const name = baseName(file);
  const extension = /.\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  return !/^(?:package\.json|crontab\.txt)$/.test(name) && OTHER_EXTENSIONS.has(extension);
}

/** The kind of file that a `#!` line, or else the name, or else the text shows it to be. */
export function hostOf(file: string, text: string): Host | undefined {
  const name = isOfAnotherKind(file) ? "" : baseName(file);
  const named = HOSTS_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  const opening = /^\uFEFF?(#!.*)/.exec(text)?.[1];
  if (opening && (!named || named === shellScript || named === crontab)) {
    const program = interpreterOf(opening);
    if (/(?:^|\/)g?make$/.test(program)) return makefile;
    if (/(?:^|\/)just$/.test(program)) return justfile;
    if (isShell(program) || /(?:^|\/)(?:bats|openrc-run|bashio)$/.test(program)) return shellScript;
    // A template's `#!@SHELL@` names no language.
    return /^[@$]/.test(program) ? named : undefined;
  }
  if (named || !name || EMBEDS_SHELL.test(name)) return named;
  if (/(?:^|[/\\])(?:cron\.d|crontabs)[/\\][^/\\]*$/.test(file)) return crontab;
  const body = text.replace(/^\uFEFF/, "");
  return SAYS_SHELL.test(body) || LOOKS_LIKE_SHELL.test(body) ? shellScript : undefined;
}

/** As `hostOf`, for a file that was asked for by name: with no extension and no `#!`, it is shell. */
export function hostOfNamed(file: string, text: string): Host | undefined {
  const isUnmarked = !/^\uFEFF?#!/.test(text) && !/.\./.test(baseName(file));
  return hostOf(file, text) ?? (isUnmarked ? shellScript : undefined);
}
