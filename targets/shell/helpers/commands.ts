import {
  type Command,
  type CommandTemplate,
  isBarePath,
  isBatched,
  literalOf,
  type NodeOf,
} from "../../../grammar/ir/index.ts";
import { shellWords } from "../../typescript/shell-script.ts";
import { action, execWords, type Primary, survivesExec } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { mayActOnNo } from "../plan/effects.ts";
import {
  and,
  command,
  list,
  matches,
  or,
  redirect,
  type Statement,
  subshell,
  SUCCESS,
  toErrors,
  withoutOutput,
  withVariable,
} from "../sh/statements.ts";
import {
  ARGUMENTS,
  concat,
  modified,
  PLACEHOLDER,
  syntax,
  textOf,
  variable,
  type Word,
} from "../sh/words.ts";
import { early, refuseNul, unknownPiece } from "../values.ts";
import { execScript } from "./conditions.ts";
import { OUTPUT } from "./descriptors.ts";
import { EntryScript } from "./entry-script.ts";
import { nameOf, paddedFieldWord, parentOf } from "./fields.ts";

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
function directWord({ context }: Walk, template: CommandTemplate): Word | undefined {
  if (template.length === 1 && template.every(isBarePath)) return PLACEHOLDER;
  const pieces = template.map((part): Word | undefined => {
    if (typeof part === "string")
      return part.includes("{}") || (template.length === 1 && !survivesExec(part))
        ? undefined
        : part;
    if (part.kind === "opaque") return [unknownPiece(context, part)];
    return isBarePath(part) && context.has("{} inside a word") ? "{}" : undefined;
  });
  return pieces.every((piece) => piece !== undefined) ? concat(...pieces) : undefined;
}

function passedOn(
  walk: Walk,
  templates: readonly CommandTemplate[],
  { fromParent, span }: Invocation,
): Word[] | undefined {
  const words = templates.map((template) => directWord(walk, template));
  for (const word of words) refuseNul(word ?? "", "this command", span);
  if (!walk.context.has("{} twice") && words.filter((word) => word === PLACEHOLDER).length > 1)
    return undefined;
  // A script has to give the command back the user's own locale and output.
  return !fromParent &&
    !walk.context.chose("bytes") &&
    !walk.isListing &&
    words.every((word) => word !== undefined)
    ? words
    : undefined;
}

function scriptWords(script: EntryScript, { command, fromParent, span }: Invocation): Word[] {
  return templatesOf(command).map((template) => {
    const pieces = template.map((part): Word => {
      if (typeof part === "string") return part;
      if (part.kind === "paths") return ARGUMENTS;
      if (part.kind !== "field") return [unknownPiece(script.context, part)];
      return fromParent && part.name === "path"
        ? ["./", nameOf(script)]
        : paddedFieldWord(script, part);
    });
    refuseNul(concat(...pieces), "this command", span);
    return concat(...pieces);
  });
}

/** The command as words for `-exec`, with `{}` for the path, if it needs no shell around it. */
export const directWords = (walk: Walk, run: Invocation): Word[] | undefined =>
  passedOn(walk, templatesOf(run.command), run);

/** The words before the last, if that is the path or the paths and the rest need no shell. */
export function leadingWords(walk: Walk, run: Invocation): Word[] | undefined {
  const templates = templatesOf(run.command);
  const [before, last = []] = [templates.slice(0, -1), templates.at(-1)];
  const endsInPaths = isPaths(last) || directWord(walk, last) === PLACEHOLDER;
  const hasFields = before
    .flat()
    .some((part) => typeof part !== "string" && part.kind !== "opaque");
  return endsInPaths && !hasFields && before.length > 0 ? passedOn(walk, before, run) : undefined;
}

/** Runs the command as a program, whatever its name would mean to a shell. */
export function runCommand(script: EntryScript, invocation: Invocation): Statement {
  const { context, walk } = script;
  context.requirePosix("this command", invocation.span);
  script.readsInput = true;
  const words = scriptWords(script, invocation);
  const name = textOf(words[0] ?? "") ?? "";
  const isOrdinary =
    /^(?!_findc_)[\w./][\w./+-]*$/.test(name) && !SHELL_WORDS.has(name) && !invocation.fromParent;
  const own = { ...command(...(isOrdinary ? [] : ["exec"]), ...words), keepsLocale: true };
  const usersLocale = early(modified(variable("LC_ALL"), "-"));
  const run = context.chose("bytes") ? withVariable("LC_ALL", usersLocale, own) : own;
  const writing = walk.isListing ? redirect(run, ">&", OUTPUT) : run;
  if (isOrdinary) return writing;
  const enter = (): Statement => withVariable("CDPATH", "", command("cd", "-P", parentOf(script)));
  return subshell(and(invocation.fromParent && enter(), writing));
}

/** Shows the command, and is true if the user answers yes. */
export function askUser(script: EntryScript, invocation: Invocation): Statement {
  const answer = script.local("answer");
  script.readsInput = true;
  return list(
    toErrors(command("printf", "%s ", ...scriptWords(script, invocation), "?")),
    command("read", "-r", answer.name),
    matches(answer, syntax("[yY]*")),
  );
}

/** A command whose status is a test. */
export function attempt(walk: Walk, invocation: Invocation): Primary {
  const shell = (script: EntryScript): Statement => runCommand(script, invocation);
  const direct = directWords(walk, invocation);
  const words = direct ? execWords(direct) : execScript(walk, shell);
  return { ...action(...words), shell, isUsers: direct !== undefined };
}

export function ask(walk: Walk, run: NodeOf<"run">): Primary {
  walk.context.requirePosix("`confirm`", run.span);
  const shell = (script: EntryScript): Statement => askUser(script, run);
  return { ...action(...execScript(walk, shell)), shell };
}

/** Runs a command with `{paths}` on the script's arguments. */
export const runBatch = (script: EntryScript, run: NodeOf<"run">): Statement =>
  or(runCommand(script, run), run.ignoreFailure && SUCCESS);

/** A command with `{paths}` as words that the paths come after. */
export function batchWords(walk: Walk, run: NodeOf<"run">): Word[] | undefined {
  if (!isBatched(run.command)) return undefined;
  const direct = (!run.ignoreFailure || walk.context.isPlain) && leadingWords(walk, run);
  if (direct) return direct;
  const script = new EntryScript(walk, true);
  const running = runBatch(script, run);
  return script.shellCommand(list(script.prepared(), running));
}

/** To find, a program that cannot start is one that said no. So where a no changes files, it is looked for first. */
export function succeeds(walk: Walk, node: NodeOf<"succeeds">): Primary {
  const { context, search } = walk;
  const name = literalOf(templatesOf(node.command)[0] ?? []);
  if (
    name &&
    !name.startsWith("-") &&
    mayActOnNo(search, node) &&
    !context.isFragment &&
    !SHELL_WORDS.has(name) &&
    name !== "sh"
  ) {
    // Unlike `command -v`, these say what is missing.
    const isThere = name.includes("/")
      ? withoutOutput(command("ls", "-L", name))
      : command("hash", name);
    context.preconditions.set(name, isThere);
  }
  return attempt(walk, { ...node, fromParent: false });
}
