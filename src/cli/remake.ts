// What a generated file says of its source, in words that do not depend on the working directory.
import { realpathSync, statSync } from "node:fs";
import { basename, dirname, relative, sep } from "node:path";
import type { Origin } from "../../targets/origin.ts";
import { encode } from "../../targets/typescript/runtime/bytes.ts";
import { quoted } from "../../targets/typescript/runtime/quoting.ts";
import { UNPRINTABLE } from "../../targets/typescript/runtime/terminal.ts";
import type { LayoutFlags } from "./layout.ts";
import type { QueryFlags } from "./query-input.ts";

export interface CompileFlags extends QueryFlags, LayoutFlags {
  readonly target?: string;
  readonly output?: string;
  readonly check?: boolean;
  readonly runtime?: string;
}

/** A word for sh that fits in a comment of one line. */
function onOneLine(word: string): string {
  if (word.search(UNPRINTABLE) < 0) return quoted(word);
  const octal = (byte: number) => `\\0${byte.toString(8).padStart(3, "0")}`;
  const spelled = word
    .replaceAll("\\", "\\\\")
    .replace(UNPRINTABLE, (each) =>
      each === "\n" ? "\\n" : [...encode(each)].map(octal).join(""),
    );
  return `"$(printf %b ${quoted(spelled)})"`;
}

/** The source's path from the output's directory. A pipe or a device has none. */
function seenFrom(output: string, source: string): string {
  try {
    if (source === "-" || !statSync(source).isFile()) return source;
    const way = relative(realpathSync(dirname(output)), realpathSync(dirname(source)));
    return [...way.split(sep).filter(Boolean), basename(source)].join("/");
  } catch {
    // Writing the output will fail too, and say why.
    return source;
  }
}

export function originOf(query: string, flags: CompileFlags): Origin {
  const output = flags.output === "-" ? undefined : flags.output;
  const file = output && flags.file ? seenFrom(output, flags.file) : flags.file;
  const option = (name: string, value?: string) => (value === undefined ? [] : [name, value]);
  const words = [
    ...option("-f", file),
    ...option("--query", flags.query),
    ...(flags.set ?? []).flatMap((each) => option("--set", each)),
    ...option("-t", flags.target),
    ...option("--runtime", flags.runtime),
    ...option("--width", flags.width),
    ...(flags.plain ? ["--plain"] : []),
    ...(flags.optimize === false ? ["--no-optimize"] : []),
    ...option("-o", output && basename(output)),
    ...(file === undefined ? [query] : []),
  ];
  return {
    file: file === "-" ? "standard input" : file,
    command: ["findc", ...words.map(onOneLine)].join(" "),
  };
}
