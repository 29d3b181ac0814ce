import { readArguments } from "../tools/arguments.ts";
import { optionNamed, readOptions, type OptionSyntax } from "./options.ts";
import type { Call, Word, Xargs } from "./types.ts";
import { leadingText, spanFrom } from "./words.ts";

/** Programs that run the rest of their words, after that many operands of their own. */
const WRAPPERS = new Map<string | undefined, OptionSyntax & { operands?: number }>([
  ["sudo", { valued: "ughpCDRTUrt", valuedLong: ["--user", "--group"] }],
  ["doas", { valued: "uC" }],
  ["command", { valued: "" }],
  ["exec", { valued: "a" }],
  ["env", { valued: "uCP", valuedLong: ["--unset", "--chdir"] }],
  ["time", { valued: "fo" }],
  ["nice", { valued: "n" }],
  ["ionice", { valued: "cn" }],
  ["nohup", { valued: "" }],
  ["stdbuf", { valued: "ioe" }],
  ["timeout", { valued: "ks", valuedLong: ["--signal", "--kill-after"], operands: 1 }],
  ["noglob", { valued: "" }],
  ["nocorrect", { valued: "" }],
  ["setsid", { valued: "" }],
  ["fakeroot", { valued: "lisb" }],
  ["caffeinate", { valued: "tw" }],
  ["flock", { valued: "wE", valuedLong: ["--timeout"], operands: 1 }],
  ["gosu", { valued: "", operands: 1 }],
  ["su-exec", { valued: "", operands: 1 }],
]);

function programOf(word: Word | undefined): string | undefined {
  return word?.value?.slice(word.value.lastIndexOf("/") + 1);
}

/** The program that these words run in the end, if there are any. */
export function readCall(all: readonly Word[]): Call | undefined {
  let words = all;
  for (;;) {
    const program = programOf(words[0]);
    const syntax = WRAPPERS.get(program);
    if (!syntax) break;
    const { options, operands } = readOptions(words.slice(1), syntax);
    const onlyLooksUp = program === "command" && optionNamed(options, "-v", "-V");
    const rest = operands.slice(syntax.operands ?? 0);
    const next = rest.findIndex((word) => !/^\w+=/.test(leadingText(word)));
    if (onlyLooksUp || next < 0 || rest[next]?.value?.startsWith("-")) break;
    words = rest.slice(next);
  }
  if (words.length === 0) return undefined;
  return { wrappers: all.slice(0, -words.length), program: programOf(words[0]), words };
}

const DELIMITERS: Readonly<Record<string, string>> = { "\\n": "\n", "\\t": "\t", "\\0": "\0" };

export function readXargs(call: Call | undefined): Xargs | undefined {
  const [name, ...args] = call?.words ?? [];
  if (!name || call?.program !== "xargs") return undefined;
  const { options, operands } = readArguments("xargs", args);
  const separator = options.findLast(({ name }) => /^(?:-[0d]|--null|--delimiter)$/.test(name));
  const written = separator?.value?.value;
  const delimiter = written?.startsWith("\\") ? (DELIMITERS[written] ?? written) : written;
  const replace = optionNamed(options, "-I", "-i", "--replace");
  return {
    name,
    options,
    command: readCall(operands),
    nul: delimiter === "\0" || /^(?:-0|--null)$/.test(separator?.name ?? ""),
    delimiter,
    placeholder: replace && (replace.value?.value ?? replace.value?.source ?? "{}"),
    skipsEmpty: optionNamed(options, "-r", "--no-run-if-empty") !== undefined,
    span: spanFrom(name, args.at(-1)),
  };
}
