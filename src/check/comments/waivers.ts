// ShellCheck's `disable` directives, which findc honours for the traps that both know.
import type { Span } from "../../../grammar/ir/index.ts";
import type { Script } from "../script.ts";
import { slice } from "../text/edits.ts";
import { lineAt } from "../text/lines.ts";

/** Whether a list such as `SC2038,SC2040-SC2050` or `all` takes in the rule. */
export function listWaives(list: string, code: number): boolean {
  return list.split(",").some((item) => {
    const [first, last = first] = item.match(/\d+/g)?.map(Number) ?? [];
    return (
      item.trim() === "all" || (first !== undefined && first <= code && code <= (last ?? first))
    );
  });
}

const commentsWaive = (comments: string, code: number) =>
  [...comments.matchAll(/#\s*shellcheck\s.*?\bdisable=["']?([\w,-]+)/g)].some(([, list = ""]) =>
    listWaives(list, code),
  );

function commentsAbove(text: string, offset: number): string {
  const { start: end } = lineAt(text, offset);
  let start = end;
  while (start > 0 && /^\s*(?:#|$)/.test(slice(text, lineAt(text, start - 1)))) {
    start = lineAt(text, start - 1).start;
  }
  return text.slice(start, end);
}

export const isWaivedAbove = (text: string, offset: number, code: number): boolean =>
  commentsWaive(commentsAbove(text, offset), code);

/** A directive covers the whole command below it, and above the first command all of the script. */
export function isWaived(script: Script, span: Span, code: number): boolean {
  if (!script.text.includes("shellcheck")) return false;
  return script.around(span).some((node) => {
    const first = node.type === "Script" ? node.commands[0] : node.type === "Statement" && node;
    return first && isWaivedAbove(script.text, first.pos, code);
  });
}
