import { FIELD_MEANINGS, VOCABULARY, type WordCategory } from "../../../grammar/index.ts";
import manifest from "../../../package.json" with { type: "json" };
import { type CommandDefinition, COMMANDS, EXIT_STATUSES, SUMMARY } from "../definition.ts";
import { HELP, type Option, optionOf, VERSION } from "./outline.ts";

/** Left alone, roff would print these as typographer's marks, which a shell does not take. */
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
};

const literal = (text: string): string =>
  text.replace(/[-\\'"`~^]/g, (sign) => ESCAPES[sign] ?? sign).replace(/^\./, "\\&.");
const bold = (text: string): string => `\\fB${literal(text)}\\fR`;
const italic = (text: string): string => `\\fI${literal(text)}\\fR`;

/** A sentence whose `code` is set in bold. */
const prose = (text: string): string =>
  text
    .split("`")
    .map((part, index) => (index % 2 === 1 ? bold(part) : literal(part)))
    .join("");

const item = (tag: string, text: string): string[] => [".TP", tag, prose(text)];
const display = (lines: readonly string[]): string[] => [
  ".IP",
  ".EX",
  ...lines.map(literal),
  ".EE",
];

function describeOption({ names, value, description }: Option): string[] {
  return item(names.map(bold).join(", ") + (value ? ` ${italic(value.name)}` : ""), description);
}

function synopsis({ name, options, operands }: CommandDefinition): string {
  const operand = operands?.replace(/[<>]/g, "").replace(/\w+/, italic);
  const words = [bold(`findc ${name}`), options.length > 0 && `[${italic("options")}]`, operand];
  return words.filter(Boolean).join(" ");
}

function describeCommand(command: CommandDefinition): string[] {
  const { name, summary, options, examples } = command;
  return [
    `.SS ${name}`,
    prose(`${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`),
    ...display(examples),
    ...options.map(optionOf).flatMap(describeOption),
  ];
}

const WORD_GROUPS: Readonly<Record<WordCategory, string>> = {
  kind: "Kinds",
  clause: "Clauses",
  test: "Tests",
  operator: "Operators",
  action: "Actions",
  keyword: "Names and branches",
  modifier: "Words that continue a phrase",
  value: "Values",
  unit: "Units",
};

function describeWords([category, title]: [string, string]): string[] {
  const entries = VOCABULARY.filter((entry) => entry.category === category);
  const items = entries.flatMap(({ word, explanation, example }) => [
    ...item(bold(word), explanation),
    ...(example === word || category === "unit" ? [] : [".br", italic(example)]),
  ]);
  return [`.SS ${title}`, ...items];
}

/** findc(1), in roff. It has no date, so that a build gives the same bytes on any day. */
export function manualPage(): string {
  const lines = [
    `.TH FINDC 1 "" "findc ${manifest.version}" "User Commands"`,
    // The macros turn hyphenation back on after each example, unless this register says no.
    ".nr HY 0",
    ".nh",
    ".ad l",
    ".SH NAME",
    "findc \\- a compiler for file searches",
    ".SH SYNOPSIS",
    ".nf",
    `${bold("findc")} [${italic("options")}] ${italic("query")}`,
    ...COMMANDS.map(synopsis),
    ".fi",
    ".SH DESCRIPTION",
    prose(SUMMARY),
    "Every target gives the same result, or refuses the query and names the reason.",
    "Code goes to standard output, and all else to standard error.",
    ...[HELP, VERSION].flatMap(describeOption),
    ".SH COMMANDS",
    ...COMMANDS.flatMap(describeCommand),
    ".SH QUERIES",
    "A search is the kinds of entry to look for, then clauses, then actions.",
    prose("With no action it prints. `#` starts a comment, and `$name` is a parameter."),
    prose("A quoted pattern by itself tests the name, or the path if it has a `/`."),
    ...display(['files in src skip ".git" where "*.c" and size > 10 KiB print "{size} {path}"']),
    ...Object.entries(WORD_GROUPS).flatMap(describeWords),
    ".SS Fields of a template",
    ...Object.entries(FIELD_MEANINGS).flatMap(([name, meaning]) =>
      item(bold(`{${name}}`), meaning),
    ),
    ".SH EXIT STATUS",
    ...EXIT_STATUSES.flatMap(([status, meaning]) => item(bold(String(status)), meaning)),
    ".SH SEE ALSO",
    ["find", "locate", "xargs"].map((name) => `${bold(name)}(1)`).join(", "),
    ".PP",
    prose("The full manual is in the `docs` folder of the findc package."),
  ];
  return `${lines.join("\n")}\n`;
}
