import { GNU_PACKAGES, type GnuPackage, packageOf } from "./place.ts";

const APK = /\bapk\s+(?:-\S+\s+|\S*\/\S*\s+|\\\s+)*(add|del)\b((?:\\\n|[^\n;&|])*)/g;

export const usesApk = (text: string): boolean => text.search(APK) >= 0;

const packagesAmong = (words: readonly string[]): GnuPackage[] =>
  GNU_PACKAGES.filter((name) => words.some((word) => word.replace(/[=<>~@].*/, "") === name));

const wordsOf = (text: string) => text.split(/[\s"'\\]+/);

/** Follows `apk add` and `apk del` through the scripts that one machine runs. */
export class ApkWorld {
  /** Each GNU package, with the name that removes it: its own, or that of its `--virtual` group. */
  readonly #groups: Map<GnuPackage, string>;
  readonly #file: string;

  /** A list of packages that is in a variable is looked for in all of `file`. */
  constructor(file: string, base?: ApkWorld) {
    this.#file = file;
    this.#groups = new Map(base && base.#groups);
  }

  /** The packages that are there after the script. */
  run(script: string): Set<GnuPackage> {
    for (const [, verb, operands = ""] of script.matchAll(APK)) {
      const words = wordsOf(operands);
      if (verb === "del") {
        for (const [name, group] of this.#groups)
          if (words.includes(group)) this.#groups.delete(name);
        continue;
      }
      const group = /\s(?:--virtual[=\s]|-t\s)\s*["']?([^\s"']+)/.exec(operands)?.[1];
      const listed = operands.includes("$") ? this.#file.split(/[\s"'\\=]+/) : words;
      for (const name of packagesAmong(listed)) {
        if (!group || !this.#groups.has(name)) this.#groups.set(name, group ?? name);
      }
    }
    return new Set(this.#groups.keys());
  }
}

/** The packages that are there at some time. */
export const addedByApk = (text: string): Set<GnuPackage> =>
  new ApkWorld(text).run(text.replace(APK, (command, verb) => (verb === "add" ? command : "")));

const TOOL = "find|xargs|sed|grep|stat|date|readlink|cp|du|head|tail|sort|touch";
/** `alias sed=gsed`, and `sed() { gsed "$@"; }`. */
const STAND_IN = new RegExp(
  String.raw`\b(${TOOL})(?:(?<=alias \w+)=["']?|\s*\(\)\s*\{[^}]{0,200}?\b)g\1\b`,
  "g",
);

/**
 * The GNU tools that a script puts in place of a Mac's own: by an alias or a function, or with
 * Homebrew's `gnubin` folder on the PATH.
 */
export function replacedByGnu(text: string): Set<GnuPackage> {
  const onPath = text.includes("gnubin") ? packagesAmong(text.split(/\W+/)) : [];
  const named = [...text.matchAll(STAND_IN)].map(([, tool = ""]) => packageOf(tool));
  return new Set([...onPath, ...named]);
}
