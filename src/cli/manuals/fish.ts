import {
  type Choice,
  COMMAND_NAMES,
  type Form,
  FORMS,
  NAMED_FORMS,
  type Option,
} from "./outline.ts";

const quote = (text: string): string => `'${text.replace(/[\\']/g, "\\$&")}'`;

function offer(choice: Choice): string[] {
  if (choice.kind !== "words") return choice.kind === "files" ? ["-F"] : [];
  const [words, afterComma] = [choice.words.join(" "), choice.afterComma.join(" ")];
  return ["-a", quote(afterComma ? `(__findc_list "${words}" "${afterComma}")` : words)];
}

function describe({ names, description, value }: Option): string[] {
  const spellings = names.map((name) =>
    name.replace(/^--?/, (dashes) => (dashes === "-" ? "-s " : "-l ")),
  );
  const takes = value ? [value.kind === "files" ? "-r" : "-x", ...offer(value)] : [];
  return [...spellings, ...takes, "-d", quote(description)];
}

function rules({ command, options, operands }: Form): string {
  const condition = quote(`__findc_is "${command}"`);
  return [...options.map(describe), offer(operands)]
    .filter((words) => words.length > 0)
    .map((words) => `complete -c findc -n ${condition} ${words.join(" ")}`)
    .join("\n");
}

const announce = ({ command, summary }: Form): string =>
  `complete -c findc -n __findc_at_first -a ${command} -d ${quote(summary)}`;

export const fishCompletion = (): string => `# Completion for findc, made by: findc completion fish

function __findc_at_first
    test (count (commandline -opc)) -eq 1
end

# Whether this is the command being typed; "" when none is named.
function __findc_is --argument-names name
    set -l words (commandline -opc)
    contains -- "$words[2]" ${COMMAND_NAMES.join(" ")}; or set words
    test "$words[2]" = "$name"
end

function __findc_list --argument-names first later
    set -l head (commandline -ct | string replace -r -- '^(--[^=]*=|-\\w)' '' | string match -r '.*,')
    if test -n "$head"
        printf '%s\\n' $head(string split ' ' $later)
    else
        string split ' ' $first
    end
end

complete -c findc -f
${NAMED_FORMS.map(announce).join("\n")}

${FORMS.map(rules).join("\n\n")}
`;
