import { TOOLS, type ToolName } from "../../../targets/dialects/index.ts";
import { readOptions, type OptionSyntax, type ToolArguments } from "../syntax/options.ts";
import type { ToolOption, Word } from "../syntax/types.ts";

/** The short form of an option, or its own name if it has none. */
export function shortName(tool: ToolName, { name }: ToolOption): string {
  const words = TOOLS[tool].long.split(" ");
  const at = words.findIndex((word) => word.startsWith("--") && word.replace("=", "") === name);
  const next = at < 0 ? undefined : words[at + 1];
  return next?.length === 2 ? next : name;
}

/** The words after the tool's name, as GNU's tool of that name would read them. */
export function readArguments(
  tool: ToolName,
  args: readonly Word[],
  syntax: Partial<OptionSyntax> = {},
): ToolArguments {
  const { valued, attached, long } = TOOLS[tool];
  const valuedLong = long.match(/--\S+(?==)/g) ?? [];
  const permutes = tool !== "xargs" && tool !== "basename";
  return readOptions(args, { valued, attached, valuedLong, permutes, ...syntax });
}
