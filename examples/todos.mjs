// Usage: npx zx todos.mjs DIR
import { readFile } from "node:fs/promises";
import { compile } from "findc";
import { $find } from "findc/zx";
import { $, argv } from "zx";

const dir = String(argv._[0] ?? ".");

// A query from the rules file, as a command for any system.
const rules = await readFile(new URL("rules.findc", import.meta.url), "utf8");
const { code } = compile(rules, { query: "sources", set: { dir } });
const sources = await $`sh -c ${code}`.lines();
console.log(`${sources.length} source files`);

// A query of its own, run by this machine's find.
const todos = await $find`files in ${dir} where contains "TODO" print0`.pipe(
  $`xargs -0 grep -H TODO`,
);
console.log(todos.stdout.trim());
