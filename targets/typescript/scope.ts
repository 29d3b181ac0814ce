import type { Language } from "./declarations.ts";
import { Names } from "./names.ts";
import type { Block } from "./syntax.ts";

/** Set-up runs in this order, so that nothing is touched until every value has been checked. */
const STAGES = ["parameters", "values", "effects"] as const;

type Stage = (typeof STAGES)[number];

/** What the code of one query needs around it. */
export class Scope {
  readonly dryRun: boolean;
  /** The runtime's declarations that the code names. */
  readonly uses = new Set<string>();
  /** The parameters that the set-up checks. */
  readonly checked = new Set<string>();
  /** Runs after the walk: first the commands that are still due, then the counts. */
  readonly endings = { commands: [] as string[], counts: [] as string[] };
  /** Calls that read an entry's metadata after a step may have deleted it. */
  readonly lateReads = new Set<string>();
  mayHaveDeleted = false;

  readonly #language: Language;
  readonly #names = new Names();
  readonly #constants = new Map<string, string>();
  readonly #setup: Record<Stage, string[]> = { parameters: [], values: [], effects: [] };
  #pauses = 0;

  constructor(language: Language, dryRun: boolean) {
    this.#language = language;
    this.dryRun = dryRun;
  }

  use(name: string): string {
    this.uses.add(name);
    return name;
  }

  call(name: string, ...values: string[]): string {
    return `${this.use(name)}(${values.join(", ")})`;
  }

  annotation(type: string): string {
    return this.#language === "ts" ? `: ${this.use(type)}` : "";
  }

  /** Calls something that reads the entry's metadata once, and keeps it. */
  read(name: "stat" | "exactStat" | "inode" | "linkText"): string {
    const code = this.call(name, "entry");
    if (this.mayHaveDeleted) this.lateReads.add(code);
    return code;
  }

  /** The result of a task, which makes the function around it a generator. */
  wait(task: string): string {
    this.#pauses++;
    return `(yield* ${task})`;
  }

  /** Builds a function's body, and says whether it waits for any task. */
  inFunction<Body>(build: () => Body): { body: Body; pauses: boolean } {
    const before = this.#pauses;
    const body = build();
    const pauses = this.#pauses > before;
    this.#pauses = before;
    return { body, pauses };
  }

  /** Names a value that is worked out once, before the search. */
  constant(wish: string, code: string, stage: Stage = "values"): string {
    const name = this.#constants.get(code) ?? this.declare("const", wish, code, stage);
    this.#constants.set(code, name);
    return name;
  }

  declare(keyword: "const" | "let", wish: string, code: string, stage: Stage = "effects"): string {
    const name = this.#names.claim(wish);
    this.#setup[stage].push(`${keyword} ${name} = ${code};`);
    return name;
  }

  prepare(statement: string, stage: Stage = "effects"): void {
    this.#setup[stage].push(statement);
  }

  setup(): Block {
    return STAGES.flatMap((stage) => this.#setup[stage]);
  }
}
