import { type Choice, COMMAND_NAMES, type Form, FORMS } from "./outline.ts";

function offer(choice: Choice): string {
  if (choice.kind !== "words") return choice.kind === "files" ? "_findc_files" : ":";
  const lists = [choice.words, choice.afterComma].filter((words) => words.length > 0);
  return `_findc_words ${lists.map((words) => `'${words.join(" ")}'`).join(" ")}`;
}

function branch({ command, options, operands }: Form): string {
  const values = options.flatMap(({ names, value }) =>
    value ? `${names.map((name) => `${name}:*`).join(" | ")}) ${offer(value)} ;;` : [],
  );
  const flags = `*:-*) _findc_words '${options.flatMap(({ names }) => names).join(" ")}' ;;`;
  const cases = [...values, flags, `*) ${offer(operands)} ;;`];
  return `    ${command || "*"})
      case $previous:$current in
        ${cases.join("\n        ")}
      esac
      ;;`;
}

/** Needs neither the bash-completion package nor anything newer than macOS's bash 3.2. */
export const bashCompletion = (): string => `# shellcheck shell=bash
# Completion for findc, made by: findc completion bash

# The choices, and those that may follow a comma.
_findc_words() {
  local IFS=' ' choices=$1 head='' word
  if [[ $current == *,* ]]; then
    choices=\${2-} head=\${current%,*},
  fi
  for word in $choices; do
    if [[ $head$word == "$current"* ]]; then COMPREPLY+=("$head$word"); fi
  done
}

_findc_files() {
  compopt -o default 2>/dev/null && return
  local file
  while IFS= read -r file; do
    COMPREPLY+=("$(printf %q "$file")")
  done < <(compgen -f -- "$current")
}

_findc() {
  local current=$2 previous=\${COMP_WORDS[COMP_CWORD - 1]}
  COMPREPLY=()
  # Bash cuts --option=value into three words.
  if [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD - 2]}; fi
  if [[ $COMP_CWORD == 1 && $current != -* ]]; then
    _findc_words '${COMMAND_NAMES.join(" ")}'
    return
  fi
  case \${COMP_WORDS[1]} in
${FORMS.map(branch).join("\n")}
  esac
}

complete -F _findc findc
`;
