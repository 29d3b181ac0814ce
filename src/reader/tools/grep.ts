import { optionNamed, type ToolArguments } from "../syntax/options.ts";
import type { Call, Word } from "../syntax/types.ts";
import { readArguments, shortName } from "./arguments.ts";

const IMPLIED_FLAG = new Map<string | undefined, string>([
  ["grep", ""],
  ["egrep", "E"],
  ["fgrep", "F"],
]);

export interface GrepCall extends ToolArguments {
  /** The letter of every option but `-e`. A long option with no short one is `?`. */
  readonly flags: string;
  readonly patterns: readonly Word[];
  readonly files: readonly Word[];
}

export function readGrep({ program, words }: Call): GrepCall | undefined {
  const implied = IMPLIED_FLAG.get(program);
  if (implied === undefined) return undefined;
  const { options, operands } = readArguments("grep", words.slice(1));
  const given = options.flatMap(
    (option) => (shortName("grep", option) === "-e" && option.value) || [],
  );
  const isGiven = given.length > 0 || optionNamed(options, "-f", "--file") !== undefined;
  const letters = options
    .map((option) => shortName("grep", option))
    .map((name) => (name.length > 2 ? "?" : name.charAt(1)));
  return {
    options,
    operands,
    flags: implied + letters.filter((letter) => letter !== "e").join(""),
    patterns: isGiven ? given : operands.slice(0, 1),
    files: operands.slice(isGiven ? 0 : 1),
  };
}
