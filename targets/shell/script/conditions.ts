import {
  all,
  any,
  execWords,
  holds,
  type Operand,
  operandWords,
  type Primary,
  someOperand,
} from "../syntax/operands.ts";
import { PLACEHOLDER, type Word } from "../syntax/words.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { expressionOptions, leadingOptions, onlyStarts } from "../find-options.ts";
import { readReferencesLate } from "../tests/references.ts";
import type { Walk } from "../walk.ts";
import { EntryScript } from "./entry-script.ts";
import { followOption } from "./facts.ts";

export interface Emulation extends Pick<Primary, "lister" | "sieve" | "readsFile"> {
  /** The test in the user's words, for the warning. */
  readonly construct: string;
  readonly span: Span;
  readonly shell: (script: EntryScript) => string;
  /** `shell` runs a program, where others need only the shell itself. */
  readonly forks?: boolean;
  /** A command that tests `{}` with no shell around it. */
  readonly direct?: () => readonly Word[] | undefined;
}

/** The words that run a script on one entry. */
export function execScript(walk: Walk, body: (script: EntryScript) => string): Word[] {
  const script = new EntryScript(walk, false);
  const statement = body(script);
  return execWords([
    ...script.words([...script.facts.reading(), ...script.prepared(), statement]),
    PLACEHOLDER,
  ]);
}

/** A test that find lacks, done by another program. */
export function emulate(
  walk: Walk,
  { construct, span, direct, forks, ...traits }: Emulation,
): Primary {
  const { unit } = walk;
  unit.requirePosix(construct, span);
  unit.note(span, `find has no exact test for ${construct}, so another program decides it`);
  const words = (): Word[] => {
    unit.warnOfCost(construct, span);
    const command = direct?.();
    return command ? execWords(command) : execScript(walk, traits.shell);
  };
  const shell = (script: EntryScript): string => {
    if (forks && script.isLoop) unit.warnOfCost(construct, span);
    return traits.shell(script);
  };
  return { kind: "primary", words, emulated: true, ...traits, shell };
}

/** A script's own find starts late, and has no `-H` to follow a reference file by. */
export function prepareOwnFind(walk: Walk, operand: Operand): void {
  if (!holds(operand, "isChecked")) return;
  readReferencesLate(walk);
  if (walk.options.has("-H")) walk.unit.choose("resolved");
}

/** Asks a find of its own about the one entry. */
function askFind(script: EntryScript, operand: Operand): string {
  const { walk, unit, path } = script;
  if (script.isLoop) unit.warnOfCost("a condition that is tested after the walk", walk.search.span);
  prepareOwnFind(walk, operand);
  const test = operandWords(operand, unit.has("-true"), "and");
  const leading = leadingOptions(walk)
    .map((option) => `${option} `)
    .join("");
  const rest = script.command(...expressionOptions(walk), ...onlyStarts(unit), ...test, "-print");
  const locale = unit.choices.bytes ? "LC_ALL=C " : "";
  // A name may be all newlines, but its path is not.
  return `[ -n "$(${locale}find ${leading}${followOption(script)}${path} ${rest})" ]`;
}

const needsFind = (operand: Operand): boolean =>
  someOperand(operand, (node) => node.kind === "primary" && !node.shell);

/** Joins the neighbours that only find can test, so that one run of it tests them all. */
function gather(kind: "and" | "or", operands: readonly Operand[]): Operand[] {
  const runs: Operand[][] = [];
  let isOpen = false;
  for (const operand of operands) {
    const isForFind = !holds(operand, "emulated") && !holds(operand, "acts") && needsFind(operand);
    if (isForFind && isOpen) runs.at(-1)?.push(operand);
    else runs.push([operand]);
    isOpen = isForFind;
  }
  return runs.map(kind === "and" ? all : any);
}

/** The operand as a shell condition, in braces if it is a list and `mustBeSimple`. */
export function condition(script: EntryScript, operand: Operand, mustBeSimple = false): string {
  if (operand.kind === "constant") return String(operand.value);
  if (operand.kind === "primary")
    return operand.shell ? operand.shell(script) : askFind(script, operand);
  if (!holds(operand, "emulated") && !holds(operand, "acts") && needsFind(operand))
    return askFind(script, operand);
  if (operand.kind === "not") {
    const text = condition(script, operand.operand, true);
    if (/^\[ -\w \S+ \]$/.test(text)) return `[ ! ${text.slice(2)}`;
    return text.startsWith("! ") ? text.slice(2) : `! ${text}`;
  }
  const parts = gather(operand.kind, operand.operands).map((part) => condition(script, part, true));
  const list = parts.join(operand.kind === "and" ? " && " : " || ");
  return mustBeSimple ? `{ ${list}; }` : list;
}
