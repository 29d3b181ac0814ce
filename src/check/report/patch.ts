import { resolve } from "node:path";
import { structuredPatch } from "diff";
import { pathFrom } from "../disk/folders.ts";

/** A name as git writes it: in quotes if it has odd characters, and ended by a tab if it has a space. */
function headingOf(path: string): string {
  if (!/["\\]|[^ -~\x80-\xff]/.test(path)) return path.includes(" ") ? `${path}\t` : path;
  const octal = (character: string) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${path.replace(/["\\]|[^ -~]/g, octal)}"`;
}

/** A patch for `git apply` or `patch -p1`. It is made from bytes, so any encoding comes through. */
export function renderPatch(file: Buffer, before: Buffer, after: Buffer): Buffer {
  const here = Buffer.from(process.cwd()).toString("latin1");
  const path = pathFrom(here, resolve(here, file.toString("latin1")));
  const { hunks } = structuredPatch(
    "",
    "",
    before.toString("latin1"),
    after.toString("latin1"),
    "",
    "",
    { context: 3 },
  );
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines: body }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...body,
  ]);
  const headings = [`--- ${headingOf(`a/${path}`)}`, `+++ ${headingOf(`b/${path}`)}`];
  return Buffer.from(`${[...headings, ...lines].join("\n")}\n`, "latin1");
}
