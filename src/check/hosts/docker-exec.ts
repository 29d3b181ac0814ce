import { parse } from "unbash";
import { quote } from "../../reader/index.ts";
import { applyEdits, type Edit, narrow, replace } from "../text/edits.ts";
import { type Excerpt, ExcerptBuilder } from "../text/excerpt.ts";
import { fixedValue, isShell } from "../text/syntax.ts";
import { escapeJson, jsonString, jsonTokens } from "./json.ts";

/** The words of an instruction in exec form, or nothing if it is in shell form. */
export function execWords(text: string): string[] | undefined {
  try {
    const value: unknown = JSON.parse(text);
    const isList = Array.isArray(value) && value.every((word) => typeof word === "string");
    return isList ? value : undefined;
  } catch {
    return undefined;
  }
}

/** What runs a script: its own words if it needs no shell, or else `sh -c`. */
function wordsFor(script: string): string[] {
  const { commands } = parse(script);
  const command = commands.length === 1 ? commands[0]?.command : undefined;
  if (command?.type === "Command" && command.name && command.prefix.length === 0) {
    const values = [command.name, ...command.suffix].map((word) =>
      word.type === "Word" ? fixedValue(word) : undefined,
    );
    if (values.every((value) => value !== undefined)) return values;
  }
  return ["sh", "-c", script];
}

/** The script that does what the JSON array of `words` does. */
export function execScript(json: string, words: readonly string[]): Excerpt {
  const tokens = jsonTokens(json).filter((token) => token.text.startsWith('"'));
  const script = tokens[words.findIndex((word) => /^-[a-z]*c[a-z]*$/.test(word)) + 1];
  if (isShell(words[0] ?? "") && script && script !== tokens[0]) return jsonString(json, script);

  const builder = new ExcerptBuilder(json);
  tokens.forEach(({ start, end }, index) => {
    builder.put(quote(words[index] ?? ""), start, end).put(" ", end, end);
  });
  const write = (edits: readonly Edit[]) => {
    const all = { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
    const fresh = wordsFor(applyEdits(builder.text, edits).trim());
    return narrow(json, replace(all, fresh.map((word) => `"${escapeJson(word)}"`).join(", ")));
  };
  return { ...builder.build(), write };
}
