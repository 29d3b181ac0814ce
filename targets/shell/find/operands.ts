import type { Span } from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import type { Command, Statement } from "../sh/statements.ts";
import { GAP, PLACEHOLDER, syntax, textOf, type Word } from "../sh/words.ts";

/** A command that prints those of its arguments that pass a test. */
export interface Lister {
  readonly command: Command;
  /** It exits 1 when none does. */
  readonly failsOnNone: boolean;
}

export interface Listing {
  /** Those that fail the test are wanted. */
  readonly negated?: boolean;
  readonly terminator: "\n" | "\0";
}

/** One test or action of a find expression. */
export interface Primary {
  readonly kind: "primary";
  readonly words: readonly Word[];
  /** It has effects, so it is neither dropped nor moved. */
  readonly acts?: boolean;
  /** find checks its argument before the walk, so it stays even where its answer does not matter. */
  readonly isChecked?: boolean;
  /** `-exec … +`. */
  readonly batch?: boolean;
  /** Its command is the user's own, and no helper. */
  readonly isUsers?: boolean;
  /** A batch that is there only to make find fail. */
  readonly reportsFailure?: boolean;
  /** `-print0`, for this pipeline to read. */
  readonly feeds?: Statement;
  /** The same test as a shell condition on a script's entry. */
  readonly shell?: (script: EntryScript) => Statement;
  /** Shorter than `shell`, for where its `lister` has reported any failure already. */
  readonly retest?: (script: EntryScript) => Statement;
  /** find cannot test it without a process, so it is better tested in a batch. */
  readonly emulated?: { readonly construct: string; readonly span: Span };
  /** It can fail, which find would take for a no. This is true of the entries on which it does not. */
  readonly answerable?: Operand;
  readonly lister?: (listing: Listing) => Lister | undefined;
}

export type Operand =
  | Primary
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "not"; readonly operand: Operand }
  | { readonly kind: "and" | "or"; readonly operands: readonly Operand[] };

export const TRUE: Operand = { kind: "constant", value: true };
export const FALSE: Operand = { kind: "constant", value: false };

export const primary = (...words: readonly Word[]): Primary => ({
  kind: "primary",
  words,
});
export const action = (...words: readonly Word[]): Primary => ({
  ...primary(...words),
  acts: true,
});

export const PRUNE = action("-prune");
export const QUIT = action("-quit");

export const checked = (...words: readonly Word[]): Primary => ({
  ...primary(...words),
  isChecked: true,
});

export const execWords = (command: readonly Word[]): Word[] => ["-exec", ...command, syntax("\\;")];

/** Runs the command on many paths at once. Always true, but a failure becomes find's. */
export const batch = (command: readonly Word[]): Primary => ({
  ...action("-exec", ...command, PLACEHOLDER, "+"),
  batch: true,
});

/** Makes find fail at its end, which `-exec … ;` never does. */
export const REPORT_FAILURE: Primary = { ...batch(["false"]), reportsFailure: true };

/** Whether find hands the word to a command unchanged. */
export function survivesExec(word: Word): boolean {
  const text = textOf(word);
  return text !== undefined && !/^[;+()]$/.test(text) && !text.includes("{}");
}

export function someOperand(
  operand: Operand,
  predicate: (operand: Operand) => boolean | undefined,
): boolean {
  if (predicate(operand)) return true;
  if (operand.kind === "not") return someOperand(operand.operand, predicate);
  return "operands" in operand && operand.operands.some((child) => someOperand(child, predicate));
}

export function primariesOf(operand: Operand): Primary[] {
  if (operand.kind === "primary") return [operand];
  if (operand.kind === "constant") return [];
  return operand.kind === "not"
    ? primariesOf(operand.operand)
    : operand.operands.flatMap(primariesOf);
}

type Trait = "acts" | "isChecked" | "batch" | "emulated" | "answerable";

export const holds = (operand: Operand, trait: Trait): boolean =>
  someOperand(operand, (node) => node.kind === "primary" && Boolean(node[trait]));

export function negate(operand: Operand): Operand {
  if (operand.kind === "constant") return operand.value ? FALSE : TRUE;
  if (operand.kind === "not") return operand.operand;
  // `! a ! b` is how one writes it, and it lets each half go its own way.
  if (operand.kind === "or" && operand.operands.length <= 4)
    return all(operand.operands.map(negate));
  return { kind: "not", operand };
}

function join(kind: "and" | "or", operands: readonly Operand[]): Operand {
  const [neutral, final] = kind === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const flat = operands.flatMap((operand) =>
    operand.kind === kind ? operand.operands : [operand],
  );
  const end = flat.indexOf(final);
  const kept = flat.filter(
    (operand, at) => operand !== neutral && (end < 0 || at <= end || holds(operand, "isChecked")),
  );
  if (end >= 0 && !kept.some((operand) => holds(operand, "acts") || holds(operand, "isChecked")))
    return final;
  return kept.length > 1 ? { kind, operands: kept } : (kept[0] ?? neutral);
}

export const all = (operands: readonly Operand[]): Operand => join("and", operands);
export const any = (operands: readonly Operand[]): Operand => join("or", operands);

export function conjuncts(operand: Operand): readonly Operand[] {
  if (operand.kind === "and") return operand.operands;
  return operand === TRUE ? [] : [operand];
}

/** Whether a batch would stand inside parentheses. */
export function nestsBatch(operand: Operand): boolean {
  return alternativesOf(operand)
    .flatMap(conjuncts)
    .some((part) => part.kind !== "primary" && holds(part, "batch"));
}

export const holdsWork = (operand: Operand): boolean =>
  someOperand(operand, (node) => node.kind === "primary" && node.batch && !node.reportsFailure);

export const alternativesOf = (operand: Operand): readonly Operand[] =>
  operand.kind === "or" ? operand.operands : [operand];

const PRECEDENCE = { or: 0, and: 1, not: 2, primary: 3, constant: 3 } as const;

/** find's words for the operand, in parentheses if it binds more loosely than `within`. */
export function operandWords(
  context: Context,
  operand: Operand,
  within: keyof typeof PRECEDENCE = "or",
): Word[] {
  const words: Word[] = [];
  // A line may break before a test, but not right after `!` or `\(`.
  let isAttached = false;
  const add = (attaches: boolean, ...more: readonly Word[]): void => {
    words.push(...(isAttached ? [] : [GAP]), ...more);
    isAttached = attaches;
  };
  const write = (node: Operand, around: keyof typeof PRECEDENCE): void => {
    const grouped = PRECEDENCE[node.kind] < PRECEDENCE[around];
    if (grouped) add(true, syntax("\\("));
    if (node.kind === "primary") {
      if (node.emulated) context.warnOfCost(node.emulated.construct, node.emulated.span);
      if (node.words[0] === "-exec" && !node.isUsers && !node.reportsFailure)
        context.usesHelper = true;
      add(false, ...node.words);
    } else if (node.kind === "constant")
      add(false, ...(context.has("-true") ? [`-${node.value}`] : ["-name", node.value ? "*" : ""]));
    else if (node.kind === "not") {
      add(true, syntax("!"));
      write(node.operand, "primary");
    } else {
      // GNU find 4.9 forgets that a group has effects if two tests end it, and moves later tests before it.
      const end = node.operands.findLastIndex((child) => holds(child, "acts")) + 1;
      const tests = end > 0 && node.operands.length - end > 1 ? node.operands.slice(end) : [];
      node.operands.slice(0, node.operands.length - tests.length).forEach((child, at) => {
        if (at > 0 && node.kind === "or") add(true, "-o");
        write(child, "and");
      });
      if (tests.length > 0 && node.kind === "or") add(true, "-o");
      if (tests.length > 0) write({ kind: node.kind, operands: tests }, "primary");
    }
    if (grouped) words.push(syntax("\\)"));
  };
  write(operand, within);
  return words;
}

/** A command that lists the paths which pass the test, if there is one. */
export function listerOf(test: Operand, terminator: Listing["terminator"]): Lister | undefined {
  const inner = test.kind === "not" ? test.operand : test;
  return inner.kind === "primary"
    ? inner.lister?.({ negated: inner !== test, terminator })
    : undefined;
}
