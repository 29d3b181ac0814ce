import type { Action, Span } from "../../../grammar/ir/index.ts";
import { Refusal } from "../context.ts";
import { PRUNE, QUIT } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { batchWords, directWords, runCommand } from "../helpers/commands.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { temporaryFile } from "../helpers/temporary.ts";
import {
  command,
  exit,
  list,
  not,
  or,
  redirect,
  type Statement,
  SUCCESS,
  test,
} from "../sh/statements.ts";
import { rename, transfer } from "./placing.ts";
import { spellList, spellPrint, spellPrintLines } from "./printing.ts";
import { spellDelete } from "./removal.ts";
import { spellReplace } from "./replace.ts";
import type { Spelling } from "./spelling.ts";

function markStop(script: EntryScript, span: Span): Statement {
  const { context } = script;
  const reason =
    "a script cannot end find's walk, so it leaves a mark that keeps later entries from the steps";
  context.note(span, reason);
  const mark = temporaryFile(context, "stop");
  script.before(or(not(test("-s", mark)), exit("0")));
  return list(redirect(command("echo"), ">", mark), script.stop);
}

export function spellAction(walk: Walk, step: Action): Spelling {
  const { context } = walk;
  switch (step.kind) {
    case "print":
      return spellPrint(walk, step);
    case "list":
      return spellList(walk, step);
    case "printLines":
      return spellPrintLines(walk, step);
    case "delete":
      return spellDelete(walk, step);
    case "run":
      return {
        batch: () => batchWords(walk, step),
        direct: () => directWords(walk, step),
        shell: (script) => runCommand(script, step),
      };
    case "replace":
      return spellReplace(walk, step);
    case "move":
    case "copy":
      return { shell: (script) => transfer(script, step) };
    case "rename":
      return { shell: (script) => rename(script, step) };
    case "prune":
      context.requirePosix("`prune`", step.span);
      return { native: () => PRUNE, shell: () => SUCCESS };
    case "stop":
      return {
        native: () => (context.has("-quit") ? QUIT : undefined),
        shell: (script) => markStop(script, step.span),
      };
    case "count":
    case "total":
      throw new Refusal(`\`${step.kind}\``, "it needs a command of its own", step.span);
  }
}
