import {
  type Choice,
  COMMAND_NAMES,
  type Form,
  FORMS,
  NAMED_FORMS,
  type Option,
} from "./outline.ts";

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function action(choice: Choice): string {
  if (choice.kind !== "words") return choice.kind === "files" ? "_files" : " ";
  const [words, afterComma] = [choice.words.join(" "), choice.afterComma.join(" ")];
  return afterComma
    ? `{if compset -P "*,"; then compadd ${afterComma}; else compadd ${words}; fi}`
    : `(${words})`;
}

function specifications({ names, description, repeats, value }: Option): string[] {
  const use = repeats ? "*" : `(${names.join(" ")})`;
  const help = `[${description.replace(/[\\[\]:]/g, "\\$&")}]`;
  return names.map((name) =>
    value
      ? `${use}${name}${name.startsWith("--") ? "=" : "+"}${help}:${value.name}:${action(value)}`
      : `${use}${name}${help}`,
  );
}

function branch({ command, options, operands }: Form): string {
  const rest = operands.kind === "text" ? '_guard "^-*" operand' : action(operands);
  const words = [...options.flatMap(specifications), `*: :${rest}`];
  return `    ${command || "*"})
      ${["_arguments -S", ...words.map(quote)].join(" \\\n        ")}
      ;;`;
}

/** Works as a file named `_findc` on `fpath`, and when sourced. */
export const zshCompletion = (): string => `#compdef findc
# Completion for findc, made by: findc completion zsh

_findc() {
  local name=$words[2]
  local -a subcommands=(
    ${NAMED_FORMS.map(({ command, summary }) => quote(`${command}:${summary}`)).join("\n    ")}
  )
  if (( CURRENT == 2 )) && [[ $name != -* ]]; then
    _describe command subcommands
    return
  fi
  if [[ $name == (${COMMAND_NAMES.join("|")}) ]]; then
    shift words
    (( CURRENT-- ))
  fi
  case $name in
${FORMS.map(branch).join("\n")}
  esac
}

if [[ $zsh_eval_context[-1] == loadautofunc ]]; then
  _findc "$@"
else
  compdef _findc findc
fi
`;
