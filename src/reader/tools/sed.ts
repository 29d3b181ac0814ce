import { has, type SystemName } from "../../../targets/dialects/index.ts";
import { optionNamed, type ToolArguments } from "../syntax/options.ts";
import type { Call, ToolOption, Word } from "../syntax/types.ts";
import { leadingText } from "../syntax/words.ts";
import { readArguments } from "./arguments.ts";

export interface SedCall extends ToolArguments {
  /** The option that edits in place. Its value, if there is one, is the backup's suffix. */
  readonly inPlace: ToolOption | undefined;
  readonly extended: boolean;
  readonly scripts: readonly Word[];
  readonly files: readonly Word[];
}

/** Whether the word after a bare `-i` is its suffix. What no sed could mean is ruled out first. */
function isSuffix(word: Word | undefined, system: SystemName): boolean {
  if (!word) return false;
  if (/^(?:|~|[._]\w[\w.]*)$/.test(word.value ?? "?")) return true;
  return has(system, "sed -i takes the next word") && !/^(?:[sy]\W|[\d/$])/.test(leadingText(word));
}

export function readSed({ words }: Call, system: SystemName): SedCall {
  const bare = words.findIndex(({ value }) => /^-[Enrsuz]*[iI]$/.test(value ?? ""));
  const takesNext = bare > 0 && isSuffix(words[bare + 1], system);
  const { options, operands } = readArguments(
    "sed",
    words.slice(1),
    takesNext ? { valued: "efiI" } : {},
  );
  const given = options.filter(({ name }) => /^(?:-[ef]|--expression|--file)$/.test(name));
  const written = given.flatMap(({ name, value }) => (value && !name.includes("f") ? [value] : []));
  return {
    options,
    operands,
    inPlace: optionNamed(options, "-i", "-I", "--in-place"),
    extended: optionNamed(options, "-E", "-r", "--regexp-extended") !== undefined,
    scripts: given.length > 0 ? written : operands.slice(0, 1),
    files: operands.slice(given.length > 0 ? 0 : 1),
  };
}

/** A stretch of a sed script. Joined, the stretches are the script. */
export interface ScriptPart {
  readonly kind: "regex" | "replacement" | "flags" | "one-line text" | "closing brace" | "other";
  readonly text: string;
  readonly delimiter?: string;
}

/** Splits a script as far as it is understood. The rest is one part of the kind `other`. */
export function splitScript(script: string): ScriptPart[] {
  const parts: ScriptPart[] = [];
  let at = 0;

  function take(kind: ScriptPart["kind"], form: RegExp): string | undefined {
    const text = form.exec(script.slice(at))?.[0];
    if (text) parts.push({ kind, text });
    at += text?.length ?? 0;
    return text;
  }

  function delimited(kind: "regex" | "replacement", delimiter: string): boolean {
    const token = kind === "regex" ? /^(?:\\.|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|.)/s : /^(?:\\.|.)/s;
    let end = at;
    while (end < script.length && script[end] !== delimiter)
      end += token.exec(script.slice(end))?.[0].length ?? 1;
    if (end >= script.length) return false;
    parts.push(
      { kind, text: script.slice(at, end), delimiter },
      { kind: "other", text: delimiter },
    );
    at = end + 1;
    return true;
  }

  function command(): boolean {
    if (take("other", /^(?:[\s;]*\{|[\d\s$,!~+]+|;\s*\}?)/)) return true;
    const beginsLine = /(?:^|\n)[ \t]*$/.test(script.slice(0, at));
    if (take(beginsLine ? "other" : "closing brace", /^\}/)) return true;
    const opening = take("other", /^(?:\/|s[^\n\\])/);
    if (!opening) {
      if (take("one-line text", /^[aic] *[^\\\n ].*/)) return true;
      return take("other", /^(?:[dDgGhHlnNpPqx=]|#.*|[:bt][^;\n}]*)/) !== undefined;
    }
    const delimiter = opening.slice(-1);
    if (!delimited("regex", delimiter)) return false;
    if (opening === "/") return take("flags", /^I?/) !== undefined;
    return delimited("replacement", delimiter) && take("flags", /^[\dgpiI]*/) !== undefined;
  }

  while (at < script.length && command());
  take("other", /^.*/s);
  return parts;
}
