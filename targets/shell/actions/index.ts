import type { Action } from "../../../grammar/ir/index.ts";
import { PRUNE, QUIT } from "../syntax/operands.ts";
import { Refusal } from "../unit.ts";
import type { Walk } from "../walk.ts";
import { spellRun } from "./commands.ts";
import { spellList, spellPrint, spellPrintLines } from "./printing.ts";
import { spellDelete } from "./removal.ts";
import { spellReplace } from "./replace.ts";
import type { Spelling } from "./spelling.ts";

export function spellAction(walk: Walk, step: Action): Spelling {
  const { unit } = walk;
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
      return spellRun(walk, step);
    case "replace":
      return spellReplace(walk, step);
    case "prune":
      unit.requirePosix("`prune`", step.span);
      return { native: () => PRUNE, shell: () => "true" };
    case "stop":
      return {
        native: () => (unit.has("-quit") ? QUIT : undefined),
        shell: (script) => {
          unit.note(
            step.span,
            "a script cannot end find's walk, so it leaves a mark that keeps later entries from the steps",
          );
          const mark = script.quote(unit.temporaryFile("stop"));
          const check = `[ ! -e ${mark} ] || exit 0`;
          if (!script.prelude.includes(check)) script.prelude.unshift(check);
          return `{ true >${mark}; ${script.stop}; }`;
        },
      };
    case "move":
    case "copy":
    case "rename":
    case "total":
      throw new Refusal(`\`${step.kind}\``, "it has no shell spelling", step.span);
    case "count":
      throw new Refusal("`count`", "it needs a command of its own", step.span);
  }
}
