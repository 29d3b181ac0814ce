import type { Span } from "../../../grammar/ir/index.ts";
import type { Snippet } from "../hosts/host.ts";
import type { Problem } from "../problem.ts";
import type { Script } from "../script.ts";
import { isSilencedAt, isSilencedInFile } from "./silence.ts";
import { isWaived, isWaivedAbove } from "./waivers.ts";

export interface HostText {
  readonly text: string;
  /** False where a comment can only stand inside a script. */
  readonly hasComments: boolean;
}

/** Whether a comment, findc's own or ShellCheck's, turns off a problem of the command at `command`. */
export function isCommentedOut(
  { rule, span, shellcheck }: Problem,
  command: Span,
  script: Script,
  { excerpt, headings }: Snippet,
  { text, hasComments }: HostText,
): boolean {
  if (shellcheck !== undefined) {
    const lines = hasComments ? [excerpt.locate(command).start, ...headings] : [];
    if (isWaived(script, command, shellcheck)) return true;
    if (lines.some((at) => isWaivedAbove(text, at, shellcheck))) return true;
  }
  if (!text.includes("findc-ignore")) return false;
  const spans = [command, span];
  const inFile = [...spans.map(excerpt.locate), ...headings.map((at) => ({ start: at, end: at }))];
  return (
    isSilencedInFile(text, rule) ||
    spans.some((own) => isSilencedAt(excerpt.text, own, rule)) ||
    (hasComments && inFile.some((own) => isSilencedAt(text, own, rule)))
  );
}
