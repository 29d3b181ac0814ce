// The command line's definition, taken apart for the generators of completion scripts.
import { DIALECT_NAMES } from "../../../targets/dialects/index.ts";
import { COMMANDS, type OptionDefinition } from "../definition.ts";

export const SHELLS = ["bash", "zsh", "fish"] as const;

/** What may be typed as an operand, or as an option's value. */
export type Choice =
  | { readonly kind: "text" | "files" }
  /** `afterComma` is empty unless the value may be a list. */
  | {
      readonly kind: "words";
      readonly words: readonly string[];
      readonly afterComma: readonly string[];
    };

export interface Option {
  /** With their dashes, the short one first. */
  readonly names: readonly string[];
  readonly description: string;
  readonly repeats: boolean;
  readonly value?: Choice & { readonly name: string };
}

/** What may follow a command's name. */
export interface Form {
  /** Empty for a call that names no command. */
  readonly command: string;
  readonly summary: string;
  readonly options: readonly Option[];
  readonly operands: Choice;
}

function choiceOf(values: OptionDefinition["values"], name = ""): Choice {
  if (values === undefined || values === "files") return { kind: values ?? "text" };
  return { kind: "words", words: values, afterComma: name === "targets" ? DIALECT_NAMES : [] };
}

export function optionOf({
  flags,
  description,
  values,
  repeats = false,
}: OptionDefinition): Option {
  const names = flags.split(/,? /).filter((word) => word.startsWith("-"));
  const name = /<(.*)>/.exec(flags)?.[1];
  return {
    names,
    description,
    repeats,
    ...(name && { value: { ...choiceOf(values, name), name } }),
  };
}

// Commander adds these two by itself.
export const HELP = optionOf({ flags: "-h, --help", description: "display help" });
export const VERSION = optionOf({ flags: "-V, --version", description: "print the version" });

const defined = COMMANDS.map(({ name, summary, options, operands, takesFiles }): Form => {
  const values = takesFiles ? "files" : operands === "<shell>" ? SHELLS : undefined;
  return {
    command: name,
    summary,
    options: [...options.map(optionOf), HELP],
    operands: choiceOf(values),
  };
});

export const NAMED_FORMS: readonly Form[] = [
  ...defined,
  {
    command: "help",
    summary: "display help for a command, or for the language",
    options: [],
    operands: choiceOf([...COMMANDS.map(({ name }) => name), "language"]),
  },
];

/** A call that names no command compiles. */
export const FORMS: readonly Form[] = [
  ...NAMED_FORMS,
  ...defined
    .filter(({ command }) => command === "compile")
    .map((form) => ({ ...form, command: "", options: [...form.options, VERSION] })),
];

export const COMMAND_NAMES: readonly string[] = NAMED_FORMS.map(({ command }) => command);
