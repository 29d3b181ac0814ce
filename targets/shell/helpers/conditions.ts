import type { Span } from "../../../grammar/ir/index.ts";
import {
  all,
  any,
  execWords,
  holds,
  type Operand,
  operandWords,
  type Primary,
  someOperand,
  survivesExec,
} from "../find/operands.ts";
import { expressionOptions, findCommand, leadingOptions, onlyStarts } from "../find/options.ts";
import type { Walk } from "../find/walk.ts";
import { readReferencesLate } from "../plan/references.ts";
import {
  and,
  assign,
  type Command,
  command,
  list,
  not,
  or,
  type Statement,
  test,
} from "../sh/statements.ts";
import { concat, output, PLACEHOLDER, type Word } from "../sh/words.ts";
import { EntryScript } from "./entry-script.ts";
import { followOption } from "./stat.ts";

export interface Emulation extends Pick<Primary, "lister" | "answerable" | "retest"> {
  /** The test in the user's words, for the warning. */
  readonly construct: string;
  readonly span: Span;
  readonly shell: (script: EntryScript) => Statement;
  /** `shell` runs a program, where others need only the shell itself. */
  readonly forks?: boolean;
  /** A command that tests `{}` with no shell around it. */
  readonly direct?: readonly Word[];
}

/** The words that run a script on one entry. */
export function execScript(walk: Walk, body: (script: EntryScript) => Statement): Word[] {
  const script = new EntryScript(walk, false);
  const statement = body(script);
  const words = script.words(list(script.metadata.reading(), script.prepared(), statement));
  return execWords([...words, PLACEHOLDER]);
}

/** The command as words for `-exec` or xargs, if find would pass them on unchanged. */
export function withoutShell({ words, environment = [] }: Command): Word[] | undefined {
  const settings = environment.map(({ name, value }) => concat(`${name}=`, value));
  if (!words.every(survivesExec)) return undefined;
  return settings.length > 0 ? ["env", ...settings, ...words] : [...words];
}

/** The command with more arguments. */
export const given = (run: Command, ...more: readonly Word[]): Command => ({
  ...run,
  words: [...run.words, ...more],
});

/** A test that find lacks, done by another program. */
export function emulate(
  walk: Walk,
  { construct, span, direct, forks, ...traits }: Emulation,
): Primary {
  const { context } = walk;
  context.requirePosix(construct, span);
  context.note(span, `find has no exact test for ${construct}, so another program decides it`);
  // Plain output tests each entry in find itself, where that needs no shell.
  const emulated = context.isPlain && direct ? undefined : { construct, span };
  const shell = (script: EntryScript): Statement => {
    if (forks && script.isLoop) context.warnOfCost(construct, span);
    return traits.shell(script);
  };
  let words: Word[] | undefined;
  return {
    kind: "primary",
    // Spelled only when asked for, so that a test that is dropped cannot refuse the search.
    get words(): Word[] {
      return (words ??= direct ? execWords(direct) : execScript(walk, traits.shell));
    },
    emulated,
    ...traits,
    shell,
  };
}

/** A script's own find starts late, and has no `-H` to follow a reference file by. */
export function prepareOwnFind(walk: Walk, operand: Operand): void {
  if (!holds(operand, "isChecked")) return;
  readReferencesLate(walk);
  if (walk.options.has("-H")) walk.context.need("resolved");
}

/** Asks a find of its own about the one entry. */
function askFind(script: EntryScript, operand: Operand): Statement {
  const { walk, context, entry } = script;
  if (script.isLoop)
    context.warnOfCost("a condition that is tested after the walk", walk.search.span);
  prepareOwnFind(walk, operand);
  const tests = operandWords(context, operand, "and");
  const start = [...leadingOptions(walk), ...followOption(script), entry];
  const rest = [...expressionOptions(walk), ...onlyStarts(context), ...tests, "-print"];
  const asking = output(findCommand(context, [...start, ...rest]));
  // A name may be all newlines, but its path is not.
  const isListedPath = walk.isListing && (walk.search.git ?? walk.search.locate);
  if (context.has("locked start") || !walk.types.includes("directory") || isListedPath)
    return test("-n", asking);
  const found = script.local("found");
  return list(or(assign(found.name, asking), script.fail), test("-n", found));
}

const isForFind = (operand: Operand): boolean =>
  !holds(operand, "emulated") &&
  !holds(operand, "acts") &&
  !holds(operand, "answerable") &&
  someOperand(operand, (node) => node.kind === "primary" && !node.shell);

/** Joins the neighbours that only find can test, so that one run of it tests them all. */
export function gather(kind: "and" | "or", operands: readonly Operand[]): Operand[] {
  const runs: Operand[][] = [];
  let isOpen = false;
  for (const operand of operands) {
    if (isForFind(operand) && isOpen) runs.at(-1)?.push(operand);
    else runs.push([operand]);
    isOpen = isForFind(operand);
  }
  return runs.map(kind === "and" ? all : any);
}

/** The operand as a shell condition. */
export function condition(script: EntryScript, operand: Operand): Statement {
  if (operand.kind === "constant") return command(String(operand.value));
  if (operand.kind === "primary") return operand.shell?.(script) ?? askFind(script, operand);
  if (isForFind(operand)) return askFind(script, operand);
  if (operand.kind === "not") return not(condition(script, operand.operand));
  const parts = gather(operand.kind, operand.operands).map((part) => condition(script, part));
  return (operand.kind === "and" ? and : or)(...parts);
}
