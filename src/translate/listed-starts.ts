import { warning } from "../../grammar/diagnostics.ts";
import { refuse } from "../reader/meaning/failures.ts";
import type { Primary, Word } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";
import { LISTED_START } from "./guards.ts";
import { shellCall } from "./tools/scripts.ts";

/**
 * Without this, a listed name such as `-delete` would become part of find's expression. And BusyBox's
 * `xargs -I` drops leading blanks even after `-0`, which would turn " /etc" into `/etc`.
 */
const DISARM = shellCall(
  'for f do case $f in [-!\\(\\),[:space:]]*) f=./$f; esac; printf "%s\\0" "$f"; done',
);

/** `-files0-from FILE` becomes one find for each path in the file. */
export function readStartsWithXargs(draft: Draft, primary: Primary, file: Word): void {
  const { task, head, edits } = draft;
  const { words, primaries, starts, wrappers, commandSpan } = task.find;
  if (primary !== primaries.findLast(({ name }) => name === primary.name)) return;
  const [name] = words;
  const isPossible =
    task.allAccept("xargs", "-0") &&
    task.allAccept("xargs", "-I") &&
    starts.length === 0 &&
    !primaries.some((other) => /^-(?:quit|ok|fprint|fls)/.test(other.name));
  if (!isPossible || !name || (wrappers.length > 0 && file.value !== "-"))
    refuse("this -files0-from cannot become one find for each start path", primary);
  if (task.find.redirections.some(({ descriptor }) => descriptor === 0) && file.value === "-")
    refuse("the list must come from a pipe, or be named after -files0-from", primary);

  const input = file.value === "-" ? "" : ` <${file.source}`;
  const room = task.allAccept("xargs", "-S") ? " -S 4096" : "";
  edits.before(name.span, `xargs -0 -r${room} -I ${LISTED_START}`);
  edits.before(commandSpan, `xargs -0 -r ${DISARM}${input} |`);
  head.start = LISTED_START;

  const changes = [
    "a listed path that begins with a blank or one of - ! ( ) , gets ./ in front",
    "an empty path or an unreadable list may not be an error",
    ...(room || task.noneHas("xargs -I stops at 255 bytes") ? [] : ["a path over 255 bytes fails"]),
  ];
  const message = `find now runs once for each listed path: ${changes.join("; ")}`;
  draft.warn(warning("listed-starts", message, primary.span));
}
