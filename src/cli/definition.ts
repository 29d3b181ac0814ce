import { ALIASES, DIALECT_NAMES, SYSTEM_NAMES } from "../../targets/dialects/index.ts";

export interface OptionDefinition {
  /** As Commander reads them: `-t, --target <targets>`. */
  readonly flags: string;
  readonly description: string;
  /** What completion offers as the value. */
  readonly values?: readonly string[] | "files";
  /** Each use adds to a list. */
  readonly repeats?: boolean;
}

export interface CommandDefinition {
  readonly name: string;
  /** As Commander reads them: `<file...>`. */
  readonly operands?: string;
  /** The operands name files. */
  readonly takesFiles?: boolean;
  readonly summary: string;
  readonly options: readonly OptionDefinition[];
  readonly examples: readonly string[];
}

export const SUMMARY =
  "Compile a readable file search to GNU find, macOS find, other finds or TypeScript.";

export const EXIT_STATUSES: readonly (readonly [status: number, meaning: string])[] = [
  [0, "done"],
  [1, "trouble while running, findings, or a stale file"],
  [2, "a bad query or call"],
  [3, "the target cannot express it"],
];

const QUERY_OPTIONS: readonly OptionDefinition[] = [
  {
    flags: "-f, --file <file>",
    description: "read the query from a file, or from standard input for -",
    values: "files",
  },
  { flags: "--query <name>", description: "choose one of the file's named queries" },
  {
    flags: "--set <name=value>",
    description: "give a parameter its value; may repeat",
    repeats: true,
  },
  { flags: "--no-optimize", description: "keep the tests as they were written" },
];

const LAYOUT_OPTIONS: readonly OptionDefinition[] = [
  {
    flags: "--plain",
    description: "give the shell command that a careful person would type, not the exact one",
  },
  {
    flags: "--width <columns>",
    description:
      "break longer lines; 0 breaks none (default: 100, but a piped command stays on one line)",
  },
];

const OTHER_NAMES = Object.entries(ALIASES)
  .map(([alias, name]) => `${alias} is ${name}`)
  .join(", ");

const target = (fallback: string, values: readonly string[] = DIALECT_NAMES): OptionDefinition => ({
  flags: "-t, --target <targets>",
  description: `${values.join(", ")}, or a list of shell targets with commas; ${OTHER_NAMES} (default: ${fallback})`,
  values,
});

const ANY_TARGET = target("portable", [...DIALECT_NAMES, "ts", "js"]);

const FROM: OptionDefinition = {
  flags: "--from <dialect>",
  description: "the find that the command was written for (default: inferred)",
  values: SYSTEM_NAMES,
};

const output = (description: string): OptionDefinition => ({
  flags: "-o, --output <file>",
  description,
  values: "files",
});

/** Every subcommand. Help, completion and the manual page are all made from this. */
export const COMMANDS: readonly CommandDefinition[] = [
  {
    name: "compile",
    operands: "[query]",
    summary: "print a query as a shell command or a module (the default command)",
    options: [
      ANY_TARGET,
      output("write the code to a file"),
      { flags: "--check", description: "with -o, write nothing, and fail if the file is stale" },
      ...LAYOUT_OPTIONS,
      {
        flags: "--runtime <how>",
        description:
          "inline: a module stands alone (the default); import: it imports findc/runtime",
        values: ["inline", "import"],
      },
      ...QUERY_OPTIONS,
    ],
    examples: [
      `findc 'files skip ".git" where "*.{c,h}" and size > 10 KiB'`,
      `findc -t macos 'files in logs where modified more than 7 days ago delete'`,
      "findc -f rules.findc -t ts -o rules.ts",
    ],
  },
  {
    name: "run",
    operands: "[query]",
    summary: "run a query",
    options: [
      {
        flags: "--dry-run",
        description: "list what would be changed or run, and do none of it",
      },
      { flags: "--confirm", description: "list the changes, ask once, and make exactly those" },
      { flags: "--json", description: "print each entry as a line of JSON, with all its fields" },
      {
        flags: "--color <when>",
        description: "colour names by LS_COLORS: auto, always or never (default: auto)",
        values: ["auto", "always", "never"],
      },
      {
        flags: "--via <target>",
        description: "run that target's shell command instead",
        values: DIALECT_NAMES,
      },
      ...QUERY_OPTIONS,
    ],
    examples: [
      `findc run 'files where contains "TODO" count'`,
      "findc run -f rules.findc --query stale_logs --set days=7 --dry-run",
    ],
  },
  {
    name: "explain",
    operands: "[query]",
    summary: "show each optimizer pass, and why a target is spelled as it is",
    options: [
      target("gnu, macos and portable in turn", [...DIALECT_NAMES, "ts", "js"]),
      ...LAYOUT_OPTIONS,
      ...QUERY_OPTIONS,
    ],
    examples: [`findc explain 'files where contains "TODO" and size < 1 MiB'`],
  },
  {
    name: "import",
    operands: "<command...>",
    summary: "turn a find command into a query",
    options: [FROM],
    examples: [`findc import "find . -name .git -prune -o -type f -size +10M -print"`],
  },
  {
    name: "translate",
    operands: "<command...>",
    summary: "rewrite a find command for other targets",
    options: [FROM, target("portable")],
    examples: [`findc translate -t macos "find . -type f -perm /111"`],
  },
  {
    name: "check",
    operands: "<path...>",
    takesFiles: true,
    summary: "report find commands that break on the targets or do not do what they say",
    options: [
      target("where each command runs, or else gnu,macos"),
      FROM,
      {
        flags: "--format <format>",
        description: "text, json, sarif or github (default: text)",
        values: ["text", "json", "sarif", "github"],
      },
      { flags: "--fix", description: "apply the rewrites that keep the meaning" },
      { flags: "--unsafe-fixes", description: "also apply the likely intent of each trap" },
      { flags: "--diff", description: "print the fixes as a patch, and write nothing" },
      {
        flags: "--exclude <glob>",
        description: "leave out these files and folders; may repeat",
        repeats: true,
      },
      {
        flags: "--fail-on <severity>",
        description: "error or warning: the least that gives status 1 (default: warning)",
        values: ["error", "warning"],
      },
      {
        flags: "--all-commands",
        description: "check sed, date, stat and the like even where no find uses them",
      },
      {
        flags: "--known-kinds",
        description: "pass over named files of other kinds, as in a folder; for hooks",
      },
      { flags: "--list-unread", description: "list the find commands that could not be read" },
    ],
    examples: ["findc check .", "findc check --fix -t gnu,macos,alpine scripts Makefile"],
  },
  {
    name: "fmt",
    operands: "<file...>",
    takesFiles: true,
    summary: "format .findc files in place",
    options: [{ flags: "--check", description: "write nothing, and fail if a file would change" }],
    examples: ["findc fmt rules.findc"],
  },
  {
    name: "index",
    operands: "<path...>",
    takesFiles: true,
    summary: "write a locate database",
    options: [
      output("the database to write"),
      {
        flags: "--skip <condition>",
        description: "leave out what meets the condition; may repeat",
        repeats: true,
      },
      { flags: "--one-filesystem", description: "do not descend into another filesystem" },
    ],
    examples: [`findc index ~/src --skip '".git" or "node_modules"' -o src.db`],
  },
  {
    name: "playground",
    summary: "open the playground in a browser",
    options: [output("write it as one HTML file instead")],
    examples: ["findc playground -o playground.html"],
  },
  {
    name: "lsp",
    summary: "serve the language server protocol for .findc files",
    options: [{ flags: "--stdio", description: "speak on standard input and output" }],
    examples: ["findc lsp --stdio"],
  },
  {
    name: "completion",
    operands: "<shell>",
    summary: "print the completion script for bash, zsh or fish",
    options: [],
    examples: ["findc completion bash > ~/.local/share/bash-completion/completions/findc"],
  },
  {
    name: "man",
    summary: "print the manual page",
    options: [],
    examples: ["findc man > findc.1"],
  },
];
