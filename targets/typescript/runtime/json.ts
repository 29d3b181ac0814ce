import { taking } from "./found.ts";
import type { Search } from "./search.ts";
import { UNPRINTABLE } from "./terminal.ts";

/** Has each entry that reaches a print written as a line of JSON. */
export function printAsJson(search: Search): void {
  const escape = (character: string) =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  search.take = taking((found) => {
    // JSON.stringify takes no bigint, though JSON takes a number of any length.
    const line = JSON.stringify({ ...found, inode: 0 }).replace(
      ',"inode":0',
      `,"inode":${found.inode}`,
    );
    search.print(line.replace(UNPRINTABLE, escape));
  });
}
