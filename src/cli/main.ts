import { Command, CommanderError } from "commander";
import { EXIT } from "../../grammar/diagnostics.ts";
import manifest from "../../package.json" with { type: "json" };
import { exactArguments } from "../../targets/typescript/runtime/main.ts";
import { type CommandDefinition, COMMANDS, EXIT_STATUSES, SUMMARY } from "./definition.ts";
import { printCode, printMessage } from "./output.ts";
import { reportFailure, usageError } from "./report.ts";

type Handler = (operands: string[], options: never) => number | Promise<number>;

/** Loads a command that lies outside this bundle. */
export type Loader = (name: string) => Promise<{ default: Handler }>;

/** The commands that must start quickly are part of this bundle. */
const BUNDLED: Readonly<Record<string, Loader>> = {
  compile: () => import("./commands/compile.ts"),
  run: () => import("./commands/run.ts"),
};

const section = (title: string, lines: readonly string[]): string =>
  `\n${title}:\n${lines.map((line) => `  ${line}`).join("\n")}`;

function register(program: Command, definition: CommandDefinition, load: Loader): void {
  const { name, operands, summary, options, examples } = definition;
  const command = program.command(name, { isDefault: name === "compile" }).description(summary);
  if (operands) command.argument(operands);
  // A query left unquoted gets a better message from its own command.
  command.allowExcessArguments(operands === "[query]");
  for (const { flags, description, repeats } of options) {
    if (repeats)
      command.option(flags, description, (value, earlier: string[] = []) => [...earlier, value]);
    else command.option(flags, description);
  }
  command.addHelpText("after", section("Examples", examples)).action(async () => {
    const { default: handler } = await (BUNDLED[name] ?? load)(name);
    process.exitCode = await handler(command.args, command.opts<never>());
  });
}

function createProgram(load: Loader): Command {
  const examples = COMMANDS.slice(0, 6).flatMap((command) => command.examples.slice(0, 1));
  const statuses = EXIT_STATUSES.map(([status, meaning]) => `${status}  ${meaning}`);
  const program = new Command("findc")
    .description(SUMMARY)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: printCode, writeErr: (text) => printMessage(text.trimEnd()) })
    .addHelpText("after", `${section("Examples", examples)}\n${section("Exit status", statuses)}`);
  for (const definition of COMMANDS) register(program, definition, load);
  return program;
}

/** Keeps the words of an unquoted find command from being read as findc's own options. */
function guardFindCommand(words: string[]): string[] {
  const [first] = words;
  const at = words.indexOf("find");
  if (first === "import" || first === "translate") {
    return at < 0 || words.slice(0, at).includes("--") ? words : words.toSpliced(at, 0, "--");
  }
  const isFindCommand = (word: string): boolean =>
    /^-(i?name|i?path|type|size|mtime|maxdepth|exec)\b/.test(word);
  const takesQuery = COMMANDS.every(
    ({ name, operands }) => name !== first || operands === "[query]",
  );
  if (first === "find" || (takesQuery && words.some(isFindCommand))) {
    throw usageError(
      "this is a find command, not a query",
      "findc import COMMAND turns one into a query",
    );
  }
  return words;
}

export async function main(load: Loader, words = exactArguments()): Promise<void> {
  try {
    const program = createProgram(load);
    if (words.length === 0) program.help({ error: true });
    await program.parseAsync(guardFindCommand(words), { from: "user" });
  } catch (failure) {
    if (failure instanceof CommanderError) process.exitCode = failure.exitCode && EXIT.badInput;
    else process.exitCode = reportFailure(failure);
  }
}
