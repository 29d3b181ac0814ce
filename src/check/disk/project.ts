import { dirname, resolve } from "node:path";
import type { CheckOptions, Surroundings } from "../options.ts";
import { matcherOf, type Matcher } from "../settings/settings.ts";
import { Folders, pathFrom } from "./folders.ts";

/** The files that one run looks at, with the choices that the command line made for them all. */
export class Project {
  readonly #folders = new Folders();
  readonly #options: CheckOptions;
  readonly #excludes: Matcher;

  constructor(options: CheckOptions, excluded: readonly string[]) {
    this.#options = options;
    this.#excludes = matcherOf(excluded);
  }

  /** What is named on the command line is checked even if git ignores it. */
  leavesOut(file: string, kind: "named" | "file" | "folder"): boolean {
    const path = resolve(file);
    const { repository, settings } = this.#folders.at(dirname(path));
    if (kind !== "named" && repository?.ignores(path)) return true;
    // A `!` can take back a part of an excluded folder, so only files are matched.
    if (kind === "folder") return false;
    const fromHere = pathFrom(".", path).replace(/^(?:\.\.\/)+/, "");
    return this.#excludes(fromHere) || (settings?.of(path).isExcluded ?? false);
  }

  choicesFor(file: string, isNamed: boolean): [CheckOptions, Surroundings] {
    const path = resolve(file);
    const { repository, settings, waived } = this.#folders.at(dirname(path));
    const { target, rules } = settings?.of(path) ?? {};
    const isGiven = this.#options.target !== undefined;
    return [
      { ...this.#options, file, rules, target: this.#options.target ?? target },
      {
        path: pathFrom(repository?.root ?? ".", path),
        targetReason:
          isGiven || !settings ? undefined : `${settings.name} sets the target ${target}`,
        isMet: !isNamed,
        waived,
        isGenerated: () => repository?.marksGenerated(path) ?? false,
      },
    ];
  }
}
