// The few commands that generated queries run, acted out here: Node cannot hand a process an
// argument that is not UTF-8.
import fs from "node:fs";
import { posix } from "node:path";
import { attempt, locate } from "./entries.js";
import { fieldText } from "./fields.js";

const PROGRAMS = {
  true: () => true,
  false: () => false,
  printf([format, ...words], { print }) {
    for (const word of words) print(format.replace("%s", () => word));
    return true;
  },
  test([flag, path], { cwd }) {
    const stats = attempt(() => fs.statSync(locate(cwd, path)));
    return Boolean(stats && { "-e": true, "-d": stats.isDirectory(), "-f": stats.isFile() }[flag]);
  },
  rm: ([, , ...paths], { cwd }) =>
    paths.map((path) => attempt(() => fs.unlinkSync(locate(cwd, path)))).every(Boolean),
};

/** Splits a script of plain words, quotes and backslashes, as sh would. */
function scriptWords(script) {
  const words = [[]];
  let quote;
  for (const part of script) {
    const tokens = typeof part === "string" ? [...part] : [part];
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at];
      if (token === quote) quote = undefined;
      else if (quote) words.at(-1).push(token);
      else if (token === " ") words.push([]);
      else if (token === "'" || token === '"') quote = token;
      else words.at(-1).push(token === "\\" ? tokens[++at] : token);
    }
  }
  return words;
}

const wordsOf = (command) =>
  command.kind === "words" ? command.words : scriptWords(command.script);

export const takesBatch = (command) =>
  wordsOf(command).some((word) => word.some((part) => part.kind === "paths"));

/** Runs the command for one entry. For these programs a batch is the same as its entries in turn. */
export function runCommand({ command, fromParent }, entry, { cwd, print }) {
  const path = fromParent ? `./${entry.name}` : entry.path;
  const parent = posix.dirname(entry.path);
  const folder = !fromParent ? cwd : parent.startsWith("/") ? parent : `${cwd}/${parent}`;
  const spell = (part) => {
    if (typeof part === "string") return part;
    return part.kind === "paths" || part.name === "path" ? path : fieldText(part, entry);
  };
  const chain = [[]];
  for (const word of wordsOf(command)) {
    if (command.kind === "shell" && word.join("") === "&&") chain.push([]);
    else chain.at(-1).push(word.map(spell).join(""));
  }
  return chain.every(([program, ...words]) => PROGRAMS[program](words, { cwd: folder, print }));
}
