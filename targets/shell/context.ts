import { type Diagnostic, warning } from "../../grammar/diagnostics.ts";
import type { Span } from "../../grammar/ir/index.ts";
import type { Dialect, Feature } from "../dialects/index.ts";
import type { Choice, Shape } from "./plan/choices.ts";
import type { Preparation } from "./sh/passes.ts";
import { type Command, inC, type Statement } from "./sh/statements.ts";
import { outer, type Variable } from "./sh/words.ts";

/** The dialect has no exact way to say something. */
export class Refusal extends Error {
  readonly construct: string;
  readonly span: Span;

  constructor(construct: string, reason: string, span: Span) {
    super(reason);
    this.construct = construct;
    this.span = span;
  }
}

/** Why something is spelled as it is. */
export interface Note {
  readonly span: Span;
  readonly text: string;
}

export interface Style {
  readonly isPlain?: boolean;
  /** The result goes inside an existing command, so nothing can be run before it. */
  readonly isFragment?: boolean;
}

/** What one attempt to spell a query starts from, and what it gathers on the way. */
export class Context {
  readonly dialect: Dialect;
  readonly isPlain: boolean;
  readonly isFragment: boolean;
  /** The first choice that was needed and had not been made. The attempt is then void. */
  unmet: Choice | undefined;
  shape: Shape = "find";
  /** find runs a program that the user did not ask for. */
  usesHelper = false;
  /** The shell variable behind each parameter. */
  readonly parameters = new Map<string, Variable>();
  readonly setup: Preparation[] = [];
  /** The search runs only if these succeed, which needs no more than its own line. */
  readonly preconditions = new Map<string, Statement>();
  /** Run after the search, where no trap does it. */
  readonly cleanup: Statement[] = [];
  /** The files that find opens for itself, with `-fprint` and its like. */
  readonly opened = new Set<string>();
  readonly temporaries = new Map<string, string>();
  readonly warnings = new Map<string, Diagnostic>();
  readonly notes = new Map<string, Note>();
  private readonly choices: readonly Choice[];
  private readonly defined = new Map<string, Variable>();
  private readonly taken = new Set<string>();
  private readonly locals = new Map<string, string>();

  constructor(dialect: Dialect, choices: readonly Choice[], style: Style) {
    this.dialect = dialect;
    this.choices = choices;
    this.isPlain = style.isPlain ?? false;
    this.isFragment = style.isFragment ?? false;
  }

  has(feature: Feature): boolean {
    return this.dialect.has(feature);
  }

  require(feature: Feature, construct: string, reason: string, span: Span): void {
    if (!this.has(feature)) throw new Refusal(construct, reason, span);
  }

  requirePosix(construct: string, span: Span): void {
    const reason = "its find has nothing for that, and no sh to fall back on";
    this.require("posix", construct, reason, span);
  }

  chose(choice: Choice): boolean {
    return this.choices.includes(choice);
  }

  need(choice: Choice): void {
    if (!this.chose(choice) && !this.isFragment) this.unmet ??= choice;
  }

  /** Needs the first of the choices that is not made yet. With all of them made, nothing is left to try. */
  needOneOf(choices: readonly Choice[], span: Span): void {
    const next = choices.find((choice) => !this.chose(choice));
    if (!next)
      throw new Refusal("these steps together", "its find would lose a batch of them", span);
    this.need(next);
  }

  /** The command, reading any bytes as text. Plain output leaves that to the locale. */
  onBytes(run: Command): Command {
    return this.isPlain ? run : inC(run);
  }

  note(span: Span, text: string): void {
    this.notes.set(text, { span, text });
  }

  warn(code: string, message: string, span: Span, hint?: string): void {
    this.warnings.set(message, warning(code, message, span, hint));
  }

  warnOfCost(construct: string, span: Span): void {
    const message = `on ${this.dialect.name}, ${construct} starts a process for each entry that reaches it`;
    if (!this.isPlain) this.warn("process-per-entry", message, span);
  }

  /** A variable name that nothing else uses. */
  claim(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}${count}`;
    this.taken.add(name);
    return name;
  }

  /** A name for scripts to use, the same in each, that hides no variable they are handed. */
  local(wanted: string): string {
    const initial = wanted.charAt(0).toLowerCase();
    const name =
      this.locals.get(wanted) ??
      this.claim(this.isPlain && !this.taken.has(initial) ? initial : wanted);
    this.locals.set(wanted, name);
    return name;
  }

  /** Runs the statement before the search. It is there to set `variable`, if that is given. */
  prepare(statement: Statement, variable?: string): void {
    this.setup.push({ statement, variable });
  }

  /** Runs a check before the search, once however often it is asked for. */
  check(statement: Statement): void {
    const key = JSON.stringify(statement);
    if (!this.setup.some((earlier) => JSON.stringify(earlier.statement) === key))
      this.prepare(statement);
  }

  /** A variable set before the search starts, once for each key. */
  define(key: string, wanted: string, setting: (own: Variable) => Statement): Variable {
    const known = this.defined.get(key);
    if (known) return known;
    const own = outer(this.claim(wanted));
    this.prepare(setting(own), own.name);
    this.defined.set(key, own);
    return own;
  }
}
