import { type Diagnostic, warning } from "../../grammar/diagnostics.ts";
import type { Span } from "../../grammar/ir/index.ts";
import type { Dialect, Feature } from "../dialects/index.ts";
import type { Preparation } from "./setup.ts";
import type { Statement } from "./syntax/statements.ts";
import { assignment, type Expansion, type Foreign, outer, type Word } from "./syntax/words.ts";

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

/** Choices that shape the whole command, but that only lowering its parts brings to light. */
export interface Choices {
  /** Every failure is reported, even at the price of a longer command. */
  readonly thorough?: boolean;
  /** find runs with `LC_ALL=C`. */
  readonly bytes?: boolean;
  /** There is a temporary directory, which the search must not see. */
  readonly temporary?: boolean;
  /** Each start path gets a find of its own. */
  readonly findPerStart?: boolean;
  /** The entries are all listed before any step runs, and sorted to put children first. */
  readonly reversed?: boolean;
  /** Reference files are followed by readlink, since a script's own find has no `-H`. */
  readonly resolved?: boolean;
  /** What matters of each reference file is kept before the search, whose steps may change it. */
  readonly frozen?: boolean;
  /** The steps run in a shell script, not as find's own actions. */
  readonly scripted?: boolean;
  /** Batches are `-exec … +` even where that can overflow, since xargs cannot take them over. */
  readonly execBatches?: boolean;
  /** xargs makes the batches, because find would lose one of its own. */
  readonly xargsBatches?: boolean;
  /** Commands with `{paths}` run after the walk, on lists kept in temporary files. */
  readonly postponed?: boolean;
}

/** Thrown to have lowering begin again with one more choice made. */
export class Reconsider extends Error {
  readonly choice: keyof Choices;

  constructor(choice: keyof Choices) {
    super(choice);
    this.choice = choice;
  }
}

/** Why something is spelled as it is. */
export interface Note {
  readonly span: Span;
  readonly text: string;
}

/** What the lowering of one query gathers besides its find expression. */
export class Unit {
  readonly dialect: Dialect;
  readonly choices: Choices;
  /** The result goes inside an existing command, so nothing can be run before it. */
  readonly isFragment: boolean;
  /** The shell variable behind each parameter. */
  readonly parameters = new Map<string, Expansion>();
  readonly setup: Preparation[] = [];
  readonly exported = new Set<string>();
  /** The files that find opens for itself, with `-fprint` and its like. */
  readonly opened = new Set<string>();
  readonly warnings = new Map<string, Diagnostic>();
  readonly notes = new Map<string, Note>();
  private readonly defined = new Map<string, Expansion>();
  private readonly taken = new Set<string>();
  private readonly locals = new Map<string, string>();

  constructor(dialect: Dialect, choices: Choices, isFragment = false) {
    this.dialect = dialect;
    this.choices = choices;
    this.isFragment = isFragment;
  }

  has(feature: Feature): boolean {
    return this.dialect.has(feature);
  }

  require(feature: Feature, construct: string, reason: string, span: Span): void {
    if (!this.has(feature)) throw new Refusal(construct, reason, span);
  }

  requirePosix(construct: string, span: Span): void {
    this.require(
      "posix",
      construct,
      "its find has nothing for that, and no sh to fall back on",
      span,
    );
  }

  choose(choice: keyof Choices): void {
    if (!this.choices[choice] && !this.isFragment) throw new Reconsider(choice);
  }

  note(span: Span, text: string): void {
    this.notes.set(text, { span, text });
  }

  warn(code: string, message: string, span: Span, hint?: string): void {
    this.warnings.set(message, warning(code, message, span, hint));
  }

  warnOfCost(construct: string, span: Span): void {
    this.warn(
      "process-per-entry",
      `on ${this.dialect.name}, ${construct} starts a process for each entry that reaches it`,
      span,
    );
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
    const name = this.locals.get(wanted) ?? this.claim(wanted);
    this.locals.set(wanted, name);
    return name;
  }

  /** Runs the statement before the search. It is there to set `variable`, if that is given. */
  prepare(statement: Statement, variable?: string): void {
    this.setup.push({ statements: [statement], variable });
  }

  /** A variable set before the search starts, once for each key. */
  define(
    key: string,
    wanted: string,
    statements: (name: string) => readonly Statement[],
  ): Expansion {
    const known = this.defined.get(key);
    if (known) return known;
    const name = this.claim(wanted);
    this.setup.push({ statements: statements(name), variable: name });
    const variable = outer(`$${name}`);
    this.defined.set(key, variable);
    return variable;
  }

  /** Exports the value, so that scripts read it as data and find never sees it. */
  share(value: Expansion | Foreign): Expansion {
    const isVariable = value.kind === "expansion" && /^\$\w+$/.test(value.code);
    const variable = isVariable
      ? value
      : this.define(value.code, "value", (name) => [assignment(name, [value])]);
    this.exported.add(variable.code.slice(1));
    return variable;
  }

  temporaryDirectory(): Expansion {
    this.choose("temporary");
    return this.define("temporary", "tmp", (name) => [
      this.has("mktemp")
        ? `${name}=$(mktemp -d "\${TMPDIR:-/tmp}/findc.XXXXXXXX") || exit`
        : `${name}=\${TMPDIR:-/tmp}/findc.$(exec sh -c 'echo $$') && mkdir -m 700 "$${name}" || exit`,
      `trap 'rm -rf "$${name}"' EXIT`,
      "trap 'exit 1' HUP INT PIPE TERM",
    ]);
  }

  temporaryFile(name: string): Word {
    return [this.temporaryDirectory(), `/${name}`];
  }
}
