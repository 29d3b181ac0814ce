import { block, type Statement } from "../syntax/statements.ts";
import {
  assignment,
  type Expansion,
  inner,
  quote,
  quoteAll,
  type Quoting,
  type Word,
} from "../syntax/words.ts";
import type { Unit } from "../unit.ts";
import type { Walk } from "../walk.ts";
import { Facts } from "./facts.ts";

/** A script for `sh -c` that works on the paths it is given: on each in turn, or on just one. */
export class EntryScript {
  readonly walk: Walk;
  readonly unit: Unit;
  readonly isLoop: boolean;
  readonly entry: Expansion;
  /** The entry as a quoted word. */
  readonly path: string;
  readonly facts: Facts;
  readonly quoting: Quoting;
  /** Run once, before any entry. */
  readonly prelude: Statement[] = [];
  /** Run once, after the last entry. */
  readonly postlude: Statement[] = [];
  /** It runs the user's commands, which read the search's own standard input. */
  readsInput = false;
  /** In a fragment, outer values reach the script through `env`. */
  private readonly environment = new Map<string, { name: string; value: Word }>();
  private readonly known = new Set<string>();
  private preparations: Statement[] = [];
  private canFail = false;

  constructor(walk: Walk, isLoop: boolean, underExec = true) {
    this.walk = walk;
    this.unit = walk.unit;
    this.isLoop = isLoop;
    this.entry = inner(isLoop ? `$${this.unit.local("f")}` : "$1");
    this.path = quote([this.entry]);
    this.facts = new Facts(this);
    const share = (value: Parameters<Unit["share"]>[0]): Expansion => {
      if (!this.unit.isFragment) return this.unit.share(value);
      const shared = this.environment.get(value.code) ?? {
        name: this.unit.claim("value"),
        value: [value],
      };
      this.environment.set(value.code, shared);
      return inner(`$${shared.name}`);
    };
    this.quoting = { nesting: { share, underExec } };
  }

  quote(word: Word): string {
    return quote(word, this.quoting);
  }

  command(...words: readonly Word[]): string {
    return quoteAll(words, this.quoting);
  }

  assign(name: string, value: Word): string {
    return assignment(name, value, this.quoting);
  }

  /** The entry with a parameter expansion's operator, such as `##` and a pattern. */
  trimmed(operation: string): Expansion {
    return inner(`\${${this.entry.code.slice(1)}${operation}}`);
  }

  /** A variable that is worked out once for each entry, before it is needed. */
  variable(wanted: string, statements: (name: string) => readonly Statement[]): Expansion {
    const name = this.unit.local(wanted);
    if (!this.known.has(name)) {
      this.known.add(name);
      const own = statements(name);
      this.preparations.push(...own);
    }
    return inner(`$${name}`);
  }

  /** The statements that set the variables asked for since the last call. */
  prepared(): Statement[] {
    const own = this.preparations;
    this.preparations = [];
    return own;
  }

  /** Ends the entry's steps, with nothing wrong. */
  get leave(): string {
    return this.isLoop ? "continue" : "exit 0";
  }

  /** Records a failure, and goes on. */
  get recordFailure(): string {
    this.canFail = true;
    return `${this.unit.local("failed")}=1`;
  }

  /** Ends the entry's steps with a failure. */
  get fail(): string {
    return this.isLoop ? `{ ${this.recordFailure}; continue; }` : "exit 1";
  }

  /** Leaves the other entries alone. */
  get stop(): string {
    return this.isLoop ? "break" : "exit 0";
  }

  /** `sh -c SCRIPT sh`, with `body` run for each entry. The paths come after it. */
  words(body: readonly Statement[]): Word[] {
    return this.shellCommand(this.isLoop ? this.loop(body) : [...this.prelude, ...body]);
  }

  /** `sh -c SCRIPT sh` for statements that handle all the paths themselves. */
  shellCommand(body: readonly Statement[]): Word[] {
    const settings = [...this.environment.values()].map(({ name, value }): Word => [
      `${name}=`,
      ...(typeof value === "string" ? [value] : value),
    ]);
    return [
      ...(settings.length > 0 ? ["env", ...settings] : []),
      "sh",
      "-c",
      [{ kind: "script", body }],
      "sh",
    ];
  }

  private loop(body: readonly Statement[]): Statement[] {
    const each = block(`for ${this.entry.code.slice(1)} do`, body, "done");
    const feed = this.facts.feed();
    const run = [
      each,
      ...this.postlude,
      ...(this.canFail ? [`exit $${this.unit.local("failed")}`] : []),
    ];
    const start = this.canFail ? [`${this.unit.local("failed")}=0`] : [];
    return [...start, ...this.prelude, ...(feed ? [feed, block("{", run, "}")] : run)];
  }
}
