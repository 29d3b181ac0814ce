import type { Language } from "./declarations.ts";
import { Names } from "./names.ts";
import type * as Runtime from "./runtime/index.ts";
import type { Rehearsal } from "./runtime/rehearsal.ts";
import type { Block } from "./syntax.ts";

/** Set-up runs in this order, so that nothing is touched until every value has been checked. */
type Stage = "parameters" | "values" | "effects";

/** `dry-run` lists the changes in place of making them. `confirm` lists them, asks, and makes them. */
export type Mode = "real" | "dry-run" | "confirm";

/** How `findc run` runs a query. A module's is always real, and plain. */
export interface Manner {
  readonly mode?: Mode;
  readonly style?: "plain" | "color" | "json";
}

/** A name from the runtime. A module may use only those that `findc/runtime` exports. */
export type RuntimeName = keyof typeof Runtime | "Bounds" | "Entry" | "Query" | OnlyForRun;

type OnlyForRun =
  "command" | "dryRun" | "endDryRun" | "painter" | "printAsJson" | "Proposal" | "standardError";

/** The code around the steps: before the first, and after the last. */
export interface Frame {
  readonly effects: string[];
  /** The commands that are still due. */
  readonly commands: string[];
  readonly counts: string[];
}

const newFrame = (): Frame => ({ effects: [], commands: [], counts: [] });

/** What the code of one query needs around it. */
export class Scope {
  readonly mode: Mode;
  readonly style: Manner["style"];
  /** The code being written lists changes, and makes none. */
  isRehearsing: boolean;
  /** The runtime's declarations that the code names. */
  readonly uses = new Set<RuntimeName>();
  /** The parameters that the set-up checks. */
  readonly checked = new Set<string>();
  frame = newFrame();
  /** Under `confirm`, the frame of the real steps. */
  readonly agreedFrame = newFrame();
  /** Calls that read an entry's metadata after a step may have deleted it. */
  readonly lateReads = new Set<string>();
  mayHaveDeleted = false;

  readonly #language: Language;
  readonly #names = new Names();
  readonly #constants = new Map<string, string>();
  readonly #setup = { parameters: [] as string[], values: [] as string[] };
  #pauses = 0;

  constructor(language: Language, { mode = "real", style }: Manner = {}) {
    this.style = style;
    this.#language = language;
    this.mode = mode;
    this.isRehearsing = mode !== "real";
  }

  use(name: RuntimeName): string {
    this.uses.add(name);
    return name;
  }

  call(name: RuntimeName, ...values: string[]): string {
    return `${this.use(name)}(${values.join(", ")})`;
  }

  /** Calls a method of what stands in for the real steps. */
  rehearse(method: keyof Rehearsal, ...values: string[]): string {
    return `rehearsal.${method}(${values.join(", ")})`;
  }

  /** Where lines go that are not about one entry. They must not come between lines of JSON. */
  remarks(): string {
    if (this.style !== "json") return "search";
    return this.constant("remarks", this.call("standardError", "search"));
  }

  /** Builds the code that waits for the user to agree. */
  onceAgreed<Body>(build: () => Body): Body {
    const { frame } = this;
    [this.frame, this.isRehearsing] = [this.agreedFrame, false];
    const { body } = this.inFunction(build);
    [this.frame, this.isRehearsing] = [frame, true];
    return body;
  }

  annotation(type: RuntimeName): string {
    return this.#language === "ts" ? `: ${this.use(type)}` : "";
  }

  emptyList(type: RuntimeName): string {
    return this.#language === "ts" ? `[] as ${this.use(type)}[]` : "[]";
  }

  /** Calls something that reads the entry's metadata once, and keeps it. */
  read(name: "stat" | "exactStat" | "inode" | "linkText" | "keepFields"): string {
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
    this.prepare(`${keyword} ${name} = ${code};`, stage);
    return name;
  }

  prepare(statement: string, stage: Stage = "effects"): void {
    (stage === "effects" ? this.frame.effects : this.#setup[stage]).push(statement);
  }

  /** The set-up that touches nothing. */
  checks(): Block {
    return [...this.#setup.parameters, ...this.#setup.values];
  }
}
