import { Command, CommanderError } from "commander";
import { EXIT } from "../../grammar/diagnostics.ts";
import manifest from "../../package.json" with { type: "json" };
import { exactArguments } from "../../targets/typescript/runtime/main.ts";
import type * as Import from "./commands/import.ts";
import { type CommandDefinition, COMMANDS, EXIT_STATUSES, SUMMARY } from "./definition.ts";
import { languageHelp } from "./manuals/language.ts";
import { printCode, printMessage } from "./output.ts";
import { reportFailure } from "./report.ts";

type Handler = (operands: string[], options: never, load: Loader) => number | Promise<number>;

interface Loaded {
  readonly default: Handler;
}

/** Loads a command, or a part that one seldom needs. */
export type Loader = <Module = Loaded>(name: string) => Promise<Module>;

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
    const { default: handler } = await load(name);
    try {
      process.exitCode = await handler(command.args, command.opts<never>(), load);
    } catch (failure) {
      process.exitCode = reportFailure(failure, { text: "", operands: command.args });
    }
  });
}

/** Only help needs every command, and each takes time to set up. */
function commandsFor(words: readonly string[]): readonly CommandDefinition[] {
  const isHelp =
    words.length === 0 || ["help", "--help", "-h"].some((word) => words.includes(word));
  return COMMANDS.filter(({ name }) => isHelp || name === "compile" || words.includes(name));
}

function createProgram(load: Loader, words: readonly string[]): Command {
  const examples = COMMANDS.slice(0, 6).flatMap((command) => command.examples.slice(0, 1));
  const statuses = EXIT_STATUSES.map(([status, meaning]) => `${status}  ${meaning}`);
  const program = new Command("findc")
    .description(SUMMARY)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: printCode, writeErr: (text) => printMessage(text.trimEnd()) })
    .addHelpText(
      "after",
      `${section("Examples", [...examples, "findc help language"])}\n${section("Exit status", statuses)}`,
    );
  for (const definition of commandsFor(words)) register(program, definition, load);
  return program;
}

/** Keeps the words of an unquoted find command from being read as findc's own options. */
function guardFindCommand(words: string[]): string[] {
  const at = words.indexOf("find");
  const takesCommand = words[0] === "import" || words[0] === "translate";
  const isBare = takesCommand && at >= 0 && !words.slice(0, at).includes("--");
  return isBare ? words.toSpliced(at, 0, "--") : words;
}

const PRIMARY = /^-(?:i?name|i?path|type|size|mtime|mmin|maxdepth|perm|empty|newer|exec|delete)\b/;

/** The words of a find command that stands where a query should, whole in one word or split. */
function findCommandIn(words: readonly string[]): string[] | undefined {
  const command = COMMANDS.find(({ name }) => name === words[0]);
  if (command && command.operands !== "[query]") return undefined;
  const whole = words.find((word) => /^(?:sudo +)?g?find +(?:[-./~$]|\S+ +-[a-z])/.test(word));
  if (whole !== undefined) return [whole];
  const rest = words.slice(command ? 1 : 0);
  const isSplit =
    rest.some((word) => PRIMARY.test(word)) || (rest[0] === "find" && /^[./]/.test(rest[1] ?? ""));
  return isSplit ? rest.slice(Math.max(0, rest.indexOf("find"))) : undefined;
}

export async function main(load: Loader, words = exactArguments()): Promise<void> {
  try {
    const program = createProgram(load, words);
    if (words.length === 0) program.help({ error: true });
    const find = findCommandIn(words);
    if (words.join(" ") === "help language") printCode(languageHelp());
    else if (find)
      process.exitCode = await (await load<typeof Import>("import")).refuseCommand(find);
    else await program.parseAsync(guardFindCommand(words), { from: "user" });
  } catch (failure) {
    if (failure instanceof CommanderError) process.exitCode = failure.exitCode && EXIT.badInput;
    else process.exitCode = reportFailure(failure);
  }
}
