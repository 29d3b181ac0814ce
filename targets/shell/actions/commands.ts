import {
  type Command,
  type CommandTemplate,
  isBatched,
  type NodeOf,
  type Span,
} from "../../../grammar/ir/index.ts";
import { shellWords } from "../../typescript/shell-script.ts";
import { execScript } from "../script/conditions.ts";
import { EntryScript } from "../script/entry-script.ts";
import { nameOf, paddedFieldWord, parentOf } from "../script/fields.ts";
import { OUTPUT } from "../syntax/jobs.ts";
import { execWords, type Primary, survivesExec } from "../syntax/operands.ts";
import { concat, outer, PLACEHOLDER, syntax, textOf, type Word } from "../syntax/words.ts";
import { refuseNul, unknownPiece } from "../values.ts";
import type { Walk } from "../walk.ts";
import type { Spelling } from "./spelling.ts";

/** Words that a shell would not look up as a program. */
export const SHELL_WORDS = new Set(
  `! . : [ [[ alias bg break builtin case cd chdir command continue coproc declare do done echo elif else enable esac eval exec exit
  export false fc fg fi for function getopts hash help history if in jobs kill let local printf pwd read readonly return select set shift
  source test then time times trap true type typeset ulimit umask unalias unset until wait while`.split(
    /\s+/,
  ),
);

type Invocation = Pick<NodeOf<"run">, "command" | "fromParent" | "span">;

const templatesOf = (command: Command): readonly CommandTemplate[] =>
  command.kind === "words" ? command.words : shellWords(command.script);

const isPaths = (word: CommandTemplate): boolean =>
  word.some((part) => typeof part !== "string" && part.kind === "paths");

/** A word that find itself can pass on, filling in `{}`. */
function directWord({ unit }: Walk, template: CommandTemplate): Word | undefined {
  const isPath = (part: CommandTemplate[number]): boolean =>
    typeof part !== "string" &&
    part.kind === "field" &&
    part.name === "path" &&
    part.width === undefined;
  if (template.length === 1 && template.every(isPath)) return PLACEHOLDER;
  const pieces = template.map((part): Word | undefined => {
    if (typeof part === "string")
      return part.includes("{}") || (template.length === 1 && !survivesExec(part))
        ? undefined
        : part;
    if (part.kind === "opaque") return [unknownPiece(unit, part)];
    return isPath(part) && unit.has("{} inside a word") ? "{}" : undefined;
  });
  return pieces.every((piece) => piece !== undefined) ? concat(...pieces) : undefined;
}

function directWords(
  walk: Walk,
  templates: readonly CommandTemplate[],
  { fromParent, span }: Invocation,
): Word[] | undefined {
  const words = templates.map((template) => directWord(walk, template));
  for (const word of words) refuseNul(word ?? "", "this command", span);
  if (!walk.unit.has("{} twice") && words.filter((word) => word === PLACEHOLDER).length > 1)
    return undefined;
  // A script has to give the command back the user's own locale and output.
  return !fromParent &&
    !walk.unit.choices.bytes &&
    !walk.isListing &&
    words.every((word) => word !== undefined)
    ? words
    : undefined;
}

function scriptWords(script: EntryScript, { command, fromParent, span }: Invocation): Word[] {
  return templatesOf(command).map((template) => {
    const pieces = template.map((part): Word => {
      if (typeof part === "string") return part;
      if (part.kind === "paths") return syntax('"$@"');
      if (part.kind !== "field") return [unknownPiece(script.unit, part)];
      return fromParent && part.name === "path"
        ? ["./", nameOf(script)]
        : paddedFieldWord(script, part);
    });
    refuseNul(concat(...pieces), "this command", span);
    return concat(...pieces);
  });
}

/** Runs the command as a program, whatever its name would mean to a shell. */
export function commandText(script: EntryScript, invocation: Invocation): string {
  const { unit } = script;
  unit.requirePosix("this command", invocation.span);
  script.readsInput = true;
  const words = scriptWords(script, invocation);
  const program = textOf(words[0] ?? "") ?? "";
  const locale = unit.choices.bytes ? `${script.assign("LC_ALL", [outer("${LC_ALL-}")])} ` : "";
  const text = script.command(...words) + (script.walk.isListing ? ` >&${OUTPUT}` : "");
  if (invocation.fromParent)
    return `(CDPATH= cd -P ${script.quote([parentOf(script)])} && ${locale}exec ${text})`;
  const isOrdinary =
    /^[\w./][\w./+-]*$/.test(program) &&
    !SHELL_WORDS.has(program) &&
    !/^(facts|remove|edit\d*)$/.test(program);
  return isOrdinary ? locale + text : `(${locale}exec ${text})`;
}

/** Shows the command, and is true if the user answers yes. */
export function askText(script: EntryScript, invocation: Invocation): string {
  const answer = script.unit.local("answer");
  const prompt = `printf "%s " ${script.command(...scriptWords(script, invocation))} "?" >&2`;
  script.readsInput = true;
  return `{ ${prompt}; read -r ${answer}; case $${answer} in ([yY]*) ;; (*) false ;; esac; }`;
}

/** A command whose status is a test. */
export function attempt(walk: Walk, invocation: Invocation): Primary {
  const shell = (script: EntryScript): string => commandText(script, invocation);
  const words = (): Word[] => {
    const direct = directWords(walk, templatesOf(invocation.command), invocation);
    return direct ? execWords(direct) : execScript(walk, shell);
  };
  return { kind: "primary", words, shell, acts: true };
}

export const succeeds = (
  walk: Walk,
  { command, span }: { command: Command; span: Span },
): Primary => attempt(walk, { command, span, fromParent: false });

export function ask(walk: Walk, run: NodeOf<"run">): Primary {
  walk.unit.requirePosix("`confirm`", run.span);
  const shell = (script: EntryScript): string => askText(script, run);
  return { kind: "primary", words: () => execScript(walk, shell), shell, acts: true };
}

/** Runs a command with `{paths}` on the script's arguments. */
export function batchText(script: EntryScript, run: NodeOf<"run">): string {
  return commandText(script, run) + (run.ignoreFailure ? " || true" : "");
}

function batchWords(walk: Walk, run: NodeOf<"run">): Word[] | undefined {
  const templates = templatesOf(run.command);
  if (!isBatched(run.command)) return undefined;
  const isPlain = templates.findIndex(isPaths) === templates.length - 1 && !run.ignoreFailure;
  const direct = isPlain && directWords(walk, templates.slice(0, -1), run);
  if (direct) return direct;
  const script = new EntryScript(walk, true);
  const text = batchText(script, run);
  return script.shellCommand([...script.prepared(), text]);
}

export function spellRun(walk: Walk, run: NodeOf<"run">): Spelling {
  return {
    batch: () => batchWords(walk, run),
    direct: () => directWords(walk, templatesOf(run.command), run),
    shell: (script) => commandText(script, run),
  };
}
