import type { Call, PlacedFind, Word } from "../../reader/index.ts";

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
