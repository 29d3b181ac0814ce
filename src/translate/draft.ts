import type { Diagnostic, Fix } from "../../grammar/diagnostics.ts";
import { refuseUnknown } from "../reader/meaning/failures.ts";
import { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
import { ancestorsOf, nodesOf } from "../reader/syntax/tree.ts";
import type { FindNode, PlacedCommand, Primary, Word } from "../reader/syntax/types.ts";
import { Edits, type Token } from "./edits.ts";
import type { FindTask, Task } from "./task.ts";
import { respellOptions } from "./option-words.ts";

/** Changes to what stands before find's first test. */
class Head {
  isChanged = false;
  /** A start path to put in. */
  start: string | undefined;
  /** New words for start paths. */
  readonly respelled = new Map<Word, string>();
  /** Leading options to take out, by name. */
  readonly dropped = new Set<string>();
  /** Leading options to put in. */
  readonly options = new Set<string>();
  /** Options to put right after the start paths, such as `-maxdepth 1`. */
  readonly primaries = new Set<string>();
}

/** A rewrite of one command, while it is being made. */
export class Patch<Job extends Task = Task> {
  readonly task: Job;
  readonly edits: Edits;
  readonly warnings: Diagnostic[] = [];

  constructor(task: Job, { script, backticks }: PlacedCommand) {
    this.task = task;
    this.edits = new Edits(script, backticks);
  }

  warn(diagnostic: Diagnostic): void {
    if (!this.warnings.some(({ message }) => message === diagnostic.message))
      this.warnings.push(diagnostic);
  }
}

/** The rewrite of a find command. */
export class Draft extends Patch<FindTask> {
  readonly head = new Head();
  /** The action to write out, if the implicit `-print` has to go. */
  explicitPrint: string | undefined;
  /** Files that new operands append to, and that find itself would have emptied first. */
  readonly emptied = new Set<string>();
  /** Tests whose new words start a process for each entry. */
  readonly costly = new Set<FindNode>();
  readonly #handled = new Set<FindNode>();
  readonly #removed = new Set<FindNode>();
  #filter: string | undefined;

  constructor(task: FindTask) {
    super(task, task.find);
  }

  /** True once for each node, so that two mends do not both rewrite it. */
  isFirstTime(node: FindNode): boolean {
    return !this.#handled.has(node) && this.#handled.add(node).has(node);
  }

  isHandled(node: FindNode): boolean {
    return this.#handled.has(node);
  }

  parentOf(node: FindNode): FindNode | undefined {
    return ancestorsOf(this.task.find.expression, node).at(-1);
  }

  /** Keeps a primary that has grown into several under its `!`. */
  bindTightly(primary: Primary): void {
    if (this.parentOf(primary)?.kind === "not") this.edits.parenthesize(primary.span);
  }

  /** Takes an operand out, unless that would leave an operator with none. */
  remove(node: FindNode): boolean {
    const parent = this.parentOf(node);
    const isRoot = parent === this.task.find.expression;
    const hasCompany =
      parent?.kind === "and" &&
      (isRoot || parent.operands.some((other) => other !== node && !this.#removed.has(other)));
    if (parent && !hasCompany) return false;
    this.#removed.add(node);
    this.edits.remove(node.span);
    if (parent?.kind !== "and") return true;
    // An -a goes with the operand after it, or with the first that is left.
    const kept = parent.operands.filter((operand) => !this.#removed.has(operand));
    const idle = parent.operators.filter(({ span }) => {
      const next = parent.operands.find((operand) => operand.span.start > span.start);
      return !next || !kept.includes(next) || next === kept[0];
    });
    for (const { span } of idle) this.edits.remove(span);
    return true;
  }

  /** Puts commands between find and whatever took its output. */
  pipeInto(filter: string): void {
    this.#filter = filter;
  }

  finish(): Fix[] {
    const { expression, primaries, words, redirections, commandSpan } = this.task.find;
    const last = words.at(-1) ?? { span: commandSpan };
    const needsPrint = this.explicitPrint && !primaries.some(replacesImplicitPrint);
    const hoistsLimit = [...this.head.primaries].some((option) => /^-m..depth/.test(option));
    const isLoose = expression?.kind === "or" || expression?.kind === "comma";
    if (isLoose && (needsPrint || (hoistsLimit && !this.task.allHave("global depth limits"))))
      this.edits.parenthesize(expression.span);
    this.#finishHead();
    if (needsPrint && this.explicitPrint) {
      const opaque = nodesOf(expression).find((node) => node.kind === "opaque");
      if (opaque) refuseUnknown("findc cannot tell whether it holds an action, or -o", opaque.word);
      this.edits.after(last.span, this.explicitPrint);
    }
    for (const file of this.emptied) this.edits.after(last.span, `9>${file}`);
    if (this.#filter) {
      const output = redirections.find(({ descriptor }) => descriptor === 1);
      if (output) this.edits.before(output.span, `| ${this.#filter}`);
      else this.edits.after(commandSpan, `| ${this.#filter}`);
    }
    return this.edits.finish();
  }

  #finishHead(): void {
    const { head, task } = this;
    const { words, options, starts } = task.find;
    const isChanged =
      head.isChanged ||
      head.start ||
      [head.respelled, head.dropped, head.options, head.primaries].some(({ size }) => size > 0);
    const [name] = words;
    if (!isChanged || !name) return;
    const isDropped = (option: { name: string }): boolean => head.dropped.has(option.name);
    const kept: Token[] = task.allHave("leading options cluster")
      ? respellOptions(options, (option) => (isDropped(option) ? [] : undefined))
      : options.flatMap((option) =>
          isDropped(option)
            ? []
            : option.name === "-O"
              ? [option.word]
              : [option.name, ...(option.value ? [option.value] : [])],
        );
    const given = options.flatMap((option) =>
      option.name === "-f" && !isDropped(option) ? [option.value] : [],
    );
    const paths = starts.filter((start) => !given.includes(start));
    const end = Math.max(
      ...[name, ...starts, ...options.map(({ word, value }) => value ?? word)].map(
        ({ span }) => span.end,
      ),
    );
    this.edits.reword(
      words.filter(({ span }) => span.end <= end),
      [
        name,
        ...head.options,
        ...kept,
        ...paths.map((path) => head.respelled.get(path) ?? path),
        ...(head.start ? [head.start] : []),
        ...head.primaries,
      ],
    );
  }
}
