// Calls that hold no query as it stands, and the call that was probably meant.
import { existsSync, lstatSync, readdirSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { error, EXIT, FindcError } from "../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import { quote } from "../../grammar/literals/strings.ts";
import { cite, closest } from "../../grammar/messages.ts";
import { parse } from "../../grammar/parse.ts";
import { COMMANDS } from "./definition.ts";
import { callWith, usageError } from "./report.ts";

function exists(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** The pattern that the shell turned into these names, if a simple one gives just them. */
function patternOf(names: readonly string[]): string | undefined {
  const [first = ""] = names;
  const folder = first.includes("/") ? `${dirname(first)}/` : "";
  const listed = existsSync(folder || ".") ? listing(folder || ".") : [];
  const stems = [...basename(first)].map((_, index, all) => all.slice(0, index).join(""));
  const shapes = [extname(first), ""].flatMap((end) => stems.map((start) => ({ start, end })));
  const shape = shapes.find(({ start, end }) => {
    const found = listed.filter((name) => name.startsWith(start) && name.endsWith(end));
    return found.length === names.length && found.every((name) => names.includes(folder + name));
  });
  return shape && `${folder}${shape.start}*${shape.end}`;
}

function listing(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith("."));
  } catch {
    return [];
  }
}

/** The words with the first run of names that a pattern explains put back as that pattern. */
function unexpanded(words: readonly string[]): { words: readonly string[]; pattern?: string } {
  const there = words.map(exists);
  const from = there.findIndex((is, index) => is && there[index + 1]);
  const to = [...there, false].indexOf(false, from);
  const pattern = from < 0 ? undefined : patternOf(words.slice(from, to));
  return pattern ? { words: words.toSpliced(from, to - from, pattern), pattern } : { words };
}

/** The shell took the quotes off, so a word that could not have come without them gets them back. */
const requoted = (word: string, index: number): string =>
  index > 0 && /\s|^$|\{\w/.test(word) && !/^(?:in|where|skip|sorted) /.test(word)
    ? quote(word)
    : word;

function soundQuery(text: string): string | undefined {
  const { program, suggestion } = parse(text);
  return program ? text : suggestion;
}

function slip(message: string, hint: string, query: string | undefined): FindcError {
  return new FindcError([error("bad-call", message, NO_SPAN, hint)], EXIT.badInput, query);
}

const LOST_COMPARISON = / (?:size|depth|hardlinks|inode|mtime)(?: [a-z]|$)/i;
const QUOTES = "put single quotes around the whole query";

/** The error for a query that came as several arguments. */
export function severalArguments(operands: readonly string[]): FindcError {
  const [first = ""] = operands;
  const { words, pattern } = unexpanded(operands);
  const text = words.map(requoted).join(" ");
  const query = soundQuery(text);
  if (query === undefined && LOST_COMPARISON.test(text)) {
    const hint = `${QUOTES}; after a \`>\`, look for a new file named like the next word`;
    return slip(
      "the shell split the query, and seems to have taken a `<` or `>` from it",
      hint,
      undefined,
    );
  }
  if (pattern) return slip(`the shell put file names in place of ${cite(pattern)}`, QUOTES, query);
  const names = COMMANDS.map(({ name }) => name);
  const command = closest(first, names);
  if (command && command !== first && parse(first).program === undefined)
    return usageError(`there is no command ${cite(first)}`, `type ${callWith([first], [command])}`);
  if (query !== undefined || parse(first).program)
    return slip("the shell split the query into several arguments", QUOTES, query);
  const hint = `${QUOTES}; the commands are ${names.join(", ")}`;
  return usageError(`${cite(first)} is neither a command nor a query`, hint);
}

export const isSourceFile = (text: string): boolean =>
  text.endsWith(".findc") && (!/[\s*]/.test(text) || existsSync(text));

export const fileForQuery = (file: string): FindcError =>
  usageError(`${file} is a file, not a query`, `type ${callWith([file], ["-f", file])}`);
