import { refuse } from "../reader/meaning/failures.ts";
import { isChildrenFirst } from "../reader/meaning/reader.ts";
import { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
import { spanFrom } from "../reader/syntax/words.ts";
import type { Word } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";

/** With `/` as the lowest byte, sorted paths come in the order of a walk that sorts each folder. */
const SORT = "LC_ALL=C tr / '\\001' | LC_ALL=C sort -z | LC_ALL=C tr";

/** Does what BSD's `-s` does, by sorting what find prints. */
export function sortOutput(draft: Draft, option: Word): void {
  const { edits, task } = draft;
  const { find } = task;
  const cannot = (reason: string): never =>
    refuse(`only a sort of the output can stand in for -s, and ${reason}`, option);
  if (!task.allHave("sort -z")) cannot("not every target can sort names safely");
  if (isChildrenFirst(find)) cannot("that would put directories before their contents");
  if (find.starts.length > 1) cannot("that would mix the start paths");
  if (find.primaries.some(({ name }) => name === "-quit")) cannot("-quit ends the search first");
  if (find.redirections.some(({ descriptor }) => descriptor === 1)) {
    const [last, ...others] = find.redirections.toReversed();
    const isFinal = last?.span.end === find.commandSpan.end && last.descriptor === 1;
    if (!isFinal || others.some(({ descriptor }) => descriptor === 1))
      cannot("find's output is redirected before its last word");
  }

  const [action, ...others] = find.primaries.filter(replacesImplicitPrint);
  const { exec } = action ?? {};
  const isLast = action === find.primaries.at(-1);
  const runs = action?.name === "-exec" && isLast && exec?.command.words.at(-1)?.value === "{}";
  if (others.length > 0 || (action && !runs && !/^-print0?$/.test(action.name)))
    cannot("this command does more than print or run one command");

  let tail = action?.name === "-print0" || runs ? "'\\001' /" : "'\\001\\000' '/\\n'";
  if (action && runs) {
    const [first] = action.args;
    const command = first && edits.textOf(spanFrom(first, action.args.at(-3)));
    if (command?.includes("{}") || find.wrappers.length > 0)
      cannot("xargs cannot run this command");
    tail += ` | xargs -0 -r ${exec.batched ? "" : "-n 1 "}${command}`;
  }
  if (action) edits.replace(action.span, "-print0");
  else draft.explicitPrint = "-print0";
  draft.pipeInto(`${SORT} ${tail}`);
}
