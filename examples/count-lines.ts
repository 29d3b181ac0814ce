// Usage: npx tsx count-lines.ts DIR EXTENSION
import { readFile } from "node:fs/promises";
import { sources } from "./rules.ts";

const [dir, ext] = process.argv.slice(2);

for await (const path of sources({ dir, ext })) {
  const lines: number = (await readFile(path, "utf8")).split("\n").length - 1;
  console.log(`${lines}\t${path}`);
}
