import type { Call, PlacedFind, Word } from "../../reader/index.ts";
import { lineAt } from "../text/lines.ts";

const DESTRUCTIVE = /^(?:rm|rmdir|unlink|shred|truncate|mv|chmod|chown|chgrp)$/;

export function destroys(call: Call | undefined): boolean {
  const editsInPlace = ({ source }: Word) => /^-(?:[a-zA-Z]*i|-in-place)/.test(source);
  if (call?.program === "sed") return call.words.some(editsInPlace);
  return DESTRUCTIVE.test(call?.program ?? "");
}

/** It deletes, moves or edits what it finds, or changes its mode or owner. */
export const changesFiles = (find: PlacedFind): boolean =>
  find.pipeline.some(({ xargs }) => destroys(xargs?.command)) ||
  find.primaries.some(
    ({ name, exec }) => name === "-delete" || (name.startsWith("-exec") && destroys(exec?.command)),
  );

/** Whether the shell text deletes, empties or moves files, which is not easily undone. */
export const removes = (text: string): boolean =>
  /(?:^|[\s;&|/])(?:rm|unlink|shred|truncate|mv|-delete)(?:\s|$)/.test(text);

/** The author expects find to fail at times. */
export function ignoresErrors(find: PlacedFind): boolean {
  const rest = find.script.slice(
    find.commandSpan.end,
    lineAt(find.script, find.commandSpan.end).end,
  );
  return (
    find.redirections.some(({ descriptor, operator }) => descriptor === 2 || operator === "&>") ||
    /^\s*\|\|\s*(?:true|:)/.test(rest)
  );
}
