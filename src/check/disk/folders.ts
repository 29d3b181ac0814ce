// What the folders above a file say about it: its settings, its repository, ShellCheck's waivers.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { isData, offsetOfJsonError } from "../data.ts";
import { type FileSettings, resolverOf } from "../settings/settings.ts";
import { badSettings, validated } from "../settings/validate.ts";
import { decode } from "./encoding.ts";
import { generatedIn, ignoredIn } from "./git.ts";

const SETTINGS_FILE = "findc.config.json";

/** The path from a folder, with slashes on every system. */
export const pathFrom = (folder: string, path: string): string =>
  relative(folder, path).replaceAll(sep, "/");

/** A git work tree. Paths are absolute. */
export class Repository {
  readonly root: string;
  #ignored: Set<string> | undefined;
  #generated: Set<string> | undefined;

  constructor(root: string) {
    this.root = root;
  }

  ignores(path: string): boolean {
    return (this.#ignored ??= ignoredIn(this.root)).has(this.#keyOf(path));
  }

  marksGenerated(path: string): boolean {
    return (this.#generated ??= generatedIn(this.root)).has(this.#keyOf(path));
  }

  #keyOf(path: string): string {
    return Buffer.from(pathFrom(this.root, path)).toString("latin1");
  }
}

export interface SettingsFile {
  /** As it is shown in messages. */
  readonly name: string;
  /** What it says of an absolute path. */
  of(path: string): FileSettings;
}

export interface Folder {
  readonly repository: Repository | undefined;
  readonly settings: SettingsFile | undefined;
  /** The `disable` lists of the nearest `.shellcheckrc`. */
  readonly waived: string | undefined;
}

function textAt(path: string): string | undefined {
  return existsSync(path) ? decode(readFileSync(path)).text.replace(/^\uFEFF/, "") : undefined;
}

function parsed(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (problem) {
    const offset = offsetOfJsonError(problem);
    const line = offset && text.slice(0, offset).split(/\r\n?|\n/).length;
    const fault = text.trim() === "" ? "the file is empty" : "this is not valid JSON";
    const hint = "JSON has double quotes, no comments, and no comma before a closing bracket";
    throw badSettings(line ? `${name}:${line}` : name, fault, hint);
  }
}

function settingsIn(folder: string): SettingsFile | undefined {
  const read = (file: string, valueOf: (text: string, name: string) => unknown, root?: string) => {
    const name = pathFrom(".", join(folder, file));
    const text = textAt(join(folder, file));
    const value = text === undefined ? undefined : valueOf(text, name);
    if (value === undefined) return undefined;
    const resolve = resolverOf(validated(value, name, root));
    return { name, of: (path: string) => resolve(pathFrom(folder, path)) };
  };
  function fromManifest(text: string, name: string): unknown {
    // A manifest that has no settings is none of this module's business, even if it is broken.
    const manifest = /"findc"\s*:\s*[^\s"]/.test(text) ? parsed(text, name) : undefined;
    return isData(manifest) ? manifest.findc : undefined;
  }
  return read(SETTINGS_FILE, parsed) ?? read("package.json", fromManifest, "findc");
}

function waivedIn(folder: string): string | undefined {
  const text = textAt(join(folder, ".shellcheckrc"));
  return text && [...text.matchAll(/^\s*disable=["']?([\w,-]+)/gm)].map(([, list]) => list).join();
}

/** Reads each folder once. The search upward ends at the root of a repository. */
export class Folders {
  readonly #known = new Map<string, Folder>();

  /** Throws `FindcError` for a bad settings file. */
  at(path: string): Folder {
    let folder = this.#known.get(path);
    if (folder) return folder;
    const isRoot = existsSync(join(path, ".git"));
    const outer = isRoot || dirname(path) === path ? undefined : this.at(dirname(path));
    folder = {
      repository: isRoot ? new Repository(path) : outer?.repository,
      settings: settingsIn(path) ?? outer?.settings,
      waived: waivedIn(path) ?? outer?.waived,
    };
    this.#known.set(path, folder);
    return folder;
  }
}
