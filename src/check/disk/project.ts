import { dirname, resolve, sep } from "node:path";
import { hostOf } from "../hosts/index.ts";
import { shellScript } from "../hosts/shell.ts";
import type { CheckOptions, Surroundings } from "../options.ts";
import { type Neighbours, neighboursOf } from "../places/neighbours.ts";
import { matcherOf, type Matcher } from "../settings/settings.ts";
import { Folders, pathFrom, type Repository } from "./folders.ts";
import { filesIn, load, type Sieve } from "./walk.ts";

/** So many files show what kind of project it is. */
const MOST_NEIGHBOURS = 5000;

/** The shell scripts below a folder. One that cannot be read is passed over. */
function* scriptsIn(root: string, repository: Repository | undefined) {
  const sieve = { leavesOut: (file: string) => repository?.ignores(file) ?? false };
  let count = 0;
  for (const candidate of filesIn(Buffer.from(root), sieve, () => {})) {
    if (++count > MOST_NEIGHBOURS) return;
    const path = pathFrom(root, candidate.path.toString());
    try {
      const text = load(candidate)?.text;
      if (text !== undefined && hostOf(path, text) === shellScript) yield { path, text };
    } catch {
      continue;
    }
  }
}

/** The files that one run looks at, with the choices that the command line made for them all. */
export class Project implements Sieve {
  readonly #folders = new Folders();
  readonly #options: CheckOptions;
  readonly #excludes: Matcher;
  readonly #neighbours = new Map<string, Neighbours>();
  readonly #operands: readonly string[];

  constructor(options: CheckOptions, excluded: readonly string[], operands: readonly string[]) {
    this.#operands = operands.map((operand) => resolve(operand));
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
        neighbours: () => this.#neighboursOf(path, repository),
        isGenerated: () => repository?.marksGenerated(path) ?? false,
      },
    ];
  }

  /** The project is the file's repository, or else the folder that was asked for. */
  #neighboursOf(path: string, repository: Repository | undefined): Neighbours {
    const root = repository?.root ?? this.#operands.find((folder) => path.startsWith(folder + sep));
    if (root === undefined) return neighboursOf([]);
    const known = this.#neighbours.get(root) ?? neighboursOf(scriptsIn(root, repository));
    this.#neighbours.set(root, known);
    return known;
  }
}
