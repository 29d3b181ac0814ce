import type { Context } from "../context.ts";
import type { Walk } from "../find/walk.ts";
import {
  assign,
  command,
  CONTINUE,
  exit,
  forEach,
  isNothing,
  list,
  NOTHING,
  pipe,
  type Statement,
} from "../sh/statements.ts";
import { nodesOf } from "../sh/tree.ts";
import { bare, modified, type Variable, variable, type Word } from "../sh/words.ts";
import { Metadata } from "./stat.ts";

/** A script for `sh -c` that works on the paths it is given: on each in turn, or on just one. */
export class EntryScript {
  readonly walk: Walk;
  readonly context: Context;
  readonly isLoop: boolean;
  /** The entry's path. */
  readonly entry: Variable;
  readonly metadata: Metadata;
  /** Run once, before any entry. */
  readonly prelude: Statement[] = [];
  /** Run once, after the last entry. */
  readonly postlude: Statement[] = [];
  /** It runs the user's commands, which read the search's own standard input. */
  readsInput = false;
  private hasStatus = false;
  private readonly underExec: boolean;
  private readonly known = new Set<string>();
  private preparations: Statement[] = [];

  constructor(walk: Walk, isLoop: boolean, underExec = true) {
    this.walk = walk;
    this.context = walk.context;
    this.isLoop = isLoop;
    this.underExec = underExec;
    this.entry = isLoop ? this.local("f") : variable("1");
    this.metadata = new Metadata(this);
  }

  local(wanted: string): Variable {
    return variable(this.context.local(wanted));
  }

  /** The entry with a parameter expansion's operator, such as `##` and a pattern. */
  trimmed(operator: string, operand?: Word): Variable {
    return modified(this.entry, operator, operand);
  }

  /** A variable that is worked out once for each entry, before it is needed. */
  variable(wanted: string, setting: (own: Variable) => Statement): Variable {
    const own = this.local(wanted);
    if (!this.known.has(wanted)) {
      this.known.add(wanted);
      const statement = setting(own);
      this.preparations.push(statement);
    }
    return own;
  }

  /** Adds to the prelude, once however often it is asked. */
  before(statement: Statement): void {
    const key = JSON.stringify(statement);
    if (!this.known.has(key)) this.prelude.push(statement);
    this.known.add(key);
  }

  /** The statements that set the variables asked for since the last call. */
  prepared(): Statement {
    return list(...this.preparations.splice(0));
  }

  /** Ends the entry's steps, with nothing wrong. */
  get leave(): Statement {
    return this.isLoop ? CONTINUE : this.context.isPlain ? exit() : exit("0");
  }

  /** Records a failure, and goes on. Plain output has no use for that. */
  get recordFailure(): Statement {
    return this.context.isPlain ? NOTHING : assign(this.context.local("rc"), "1");
  }

  /** Gives the script's status its first value, in the place of 0. */
  startingStatus(value: Word): Statement {
    this.hasStatus = true;
    return assign(this.context.local("rc"), value);
  }

  /** Ends the entry's steps with a failure. */
  get fail(): Statement {
    return this.isLoop ? list(this.recordFailure, CONTINUE) : exit("1");
  }

  /** Leaves the other entries alone. */
  get stop(): Statement {
    return this.isLoop ? command("break") : exit("0");
  }

  /** `sh -c SCRIPT sh`, with `body` run for each entry. The paths come after it. */
  words(body: Statement): Word[] {
    return this.shellCommand(this.isLoop ? this.loop(body) : list(...this.prelude, body));
  }

  /** `sh -c SCRIPT sh` for a statement that handles all the paths itself. */
  shellCommand(body: Statement): Word[] {
    return ["sh", "-c", { kind: "script", body, underExec: this.underExec }, "sh"];
  }

  /** Whether the script ends with a status of its own, once it holds the statement. */
  reportsStatus(body: Statement): boolean {
    const name = !this.context.isPlain && this.context.local("rc");
    const nodes = nodesOf(list(...this.prelude, body, ...this.postlude), false);
    return nodes.some((node) => node.kind === "assign" && node.name === name);
  }

  private loop(body: Statement): Statement {
    const status = this.reportsStatus(body) && this.local("rc");
    const work = list(
      !isNothing(body) && forEach(this.entry.name, body),
      ...this.postlude,
      status && exit(bare(status)),
    );
    return list(
      status && !this.hasStatus && assign(status.name, "0"),
      ...this.prelude,
      pipe(this.metadata.feed(), work),
    );
  }
}
