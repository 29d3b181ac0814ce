import { optionNamed, readOptions, type ToolArguments } from "../syntax/options.ts";
import type { Call, ToolOption, Word } from "../syntax/types.ts";

export const SHORT_NAMES: Readonly<Record<string, string>> = {
  "--after-context": "-A",
  "--before-context": "-B",
  "--context": "-C",
  "--count": "-c",
  "--dereference-recursive": "-R",
  "--extended-regexp": "-E",
  "--file": "-f",
  "--files-with-matches": "-l",
  "--files-without-match": "-L",
  "--fixed-strings": "-F",
  "--ignore-case": "-i",
  "--invert-match": "-v",
  "--line-number": "-n",
  "--line-regexp": "-x",
  "--max-count": "-m",
  "--no-filename": "-h",
  "--no-messages": "-s",
  "--null": "-Z",
  "--null-data": "-z",
  "--only-matching": "-o",
  "--perl-regexp": "-P",
  "--quiet": "-q",
  "--recursive": "-r",
  "--regexp": "-e",
  "--silent": "-q",
  "--text": "-a",
  "--with-filename": "-H",
  "--word-regexp": "-w",
};

const VALUED = "ABCDdefm";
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

export const shortName = ({ name }: ToolOption): string => SHORT_NAMES[name] ?? name;

export function readGrep({ program, words }: Call): GrepCall | undefined {
  const implied = IMPLIED_FLAG.get(program);
  if (implied === undefined) return undefined;
  const valuedLong = Object.keys(SHORT_NAMES).filter((name) =>
    VALUED.includes(SHORT_NAMES[name]?.charAt(1) ?? "?"),
  );
  const { options, operands } = readOptions(words.slice(1), {
    valued: VALUED,
    valuedLong: [...valuedLong, "--include", "--exclude", "--exclude-dir", "--label"],
    permutes: true,
  });
  const given = options.flatMap((option) => (shortName(option) === "-e" && option.value) || []);
  const isGiven = given.length > 0 || optionNamed(options, "-f", "--file") !== undefined;
  const letters = options.map(shortName).map((name) => (name.length > 2 ? "?" : name.charAt(1)));
  return {
    options,
    operands,
    flags: implied + letters.filter((letter) => letter !== "e").join(""),
    patterns: isGiven ? given : operands.slice(0, 1),
    files: operands.slice(isGiven ? 0 : 1),
  };
}
