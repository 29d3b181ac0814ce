import { warning, type Diagnostic } from "../diagnostics.ts";
import { literalOf } from "../ir/index.ts";
import { cite } from "../messages.ts";
import type { Reading } from "./reading.ts";

const DAY = /^(?:\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?|today|yesterday)$/;
const AGE = /^(\d+ ?(?:second|minute|hour|day|week)s?)(?: ago)?$/;

/** `newer than "2025-01-31"` compares with a file of that name. */
export function timesAsFiles({ leaves }: Reading): Diagnostic[] {
  return leaves.flatMap(([test]) => {
    if (test.kind !== "relativeAge") return [];
    const { stamp, relation, file, span } = test;
    const text = literalOf(file.text) ?? "";
    const [, age] = AGE.exec(text) ?? [];
    if (!age && !DAY.test(text)) return [];
    const [newer, older] = age
      ? [`within ${age}`, `more than ${age} ago`]
      : [`since ${text}`, `before ${text}`];
    const replacement = `${stamp} ${relation === "newer" ? newer : older}`;
    const message = `This compares with a file that is named ${cite(text)}`;
    const hint = `For the time, write ${cite(replacement)}.`;
    return warning("time-as-file", message, span, hint, { span, replacement });
  });
}
