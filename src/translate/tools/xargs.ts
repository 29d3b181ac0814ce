import { warning, type Diagnostic } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { has } from "../../../targets/dialects/index.ts";
import { refuse, refuseUnknown } from "../../reader/meaning/failures.ts";
import { optionNamed } from "../../reader/syntax/options.ts";
import type { ToolOption, Word, Xargs } from "../../reader/syntax/types.ts";
import { quote, spanFrom } from "../../reader/syntax/words.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import type { Patch } from "../draft.ts";
import type { Token } from "../edits.ts";
import { lacks, type Mend, type ToolNotes } from "../findings.ts";
import { list, type Task } from "../task.ts";
import { noteOptions, refuseOption } from "./options.ts";
import { shellCallUsing } from "./scripts.ts";
import { respellOptions, withValue } from "../option-words.ts";

/** GNU's older letters, which take their value only in their own word. */
const OLD_NAMES: Readonly<Record<string, string>> = { "-i": "-I", "-l": "-L", "-e": "-E" };

/** Where an xargs stands. */
export interface Input {
  /** Its whole command, before which a filter can go. */
  readonly span: Span;
  /** It reads what find prints. */
  readonly readsFind: boolean;
}

const BSD_REPLACEMENTS = 5;

const filledWords = ({ command, placeholder }: Xargs): Word[] =>
  command?.words.filter(({ source }) => placeholder && source.includes(placeholder)) ?? [];

export function surveyXargs(survey: ToolNotes, xargs: Xargs, input: Input): void {
  const { options } = xargs;
  const mend: Mend<Patch> = (draft) => mendXargs(draft, xargs, input);
  const common = { code: "unportable-xargs", mend } as const;
  noteOptions(survey, { tool: "xargs", options, operands: [] }, mend);

  const exit = optionNamed(options, "-x");
  if (exit && !optionNamed(options, "-n", "-I", "-L")) {
    survey.note({
      ...common,
      span: exit.word.span,
      effect: "fails",
      on: (system) => has(system, "xargs -x needs -n"),
      message: (systems) => `xargs -x needs -n on ${systems}`,
      mend: () => refuse("xargs -x needs -n on some of the targets", exit.word, "add -n"),
    });
  }
  const jobs = optionNamed(options, "-P", "--max-procs");
  if (jobs?.value?.value === "0") {
    survey.note({
      ...common,
      span: jobs.word.span,
      effect: "fails",
      on: lacks("xargs -P 0"),
      message: (systems) => `xargs -P needs a number above 0 on ${systems}`,
      mend: () => refuse("not every target can run any number at once", jobs.word, "give a number"),
    });
  }
  const filled = filledWords(xargs);
  if (filled.length > BSD_REPLACEMENTS && !optionNamed(options, "-R")) {
    const fillsFive = has(survey.from, "xargs -I fills five words");
    survey.note({
      ...common,
      span: xargs.span,
      effect: "differs",
      on: (system) => has(system, "xargs -I fills five words") !== fillsFive,
      message: (systems) =>
        `on ${systems}, xargs -I fills in ${fillsFive ? "every word" : "only five words"}`,
      mend: (draft) =>
        survey.allAccept("xargs", "-R")
          ? draft.edits.after(xargs.name.span, `-R ${filled.length}`)
          : refuse(
              "BSD's xargs -I fills in only five words",
              xargs,
              "pass the name once, to sh -c",
            ),
    });
  }
}

export function longPathWarnings({ from, target }: Task, xargs: Xargs): Diagnostic[] {
  const fact = "xargs -I stops at 255 bytes";
  const systems = target.systems.filter((system) => has(system, fact));
  const hasRoom = optionNamed(xargs.options, "-S") !== undefined;
  if (!xargs.placeholder || hasRoom || has(from, fact) || systems.length === 0) return [];
  const message = `on ${list(systems)}, xargs -I fails, or leaves its placeholder in, once a word grows past 255 bytes`;
  return [warning("long-paths", message, xargs.span, "-exec … \\; has no such limit")];
}

/** xargs fills in its placeholder everywhere, so in a new script a name would become code. */
export function guardPlaceholder({ edits }: Patch, script: string, xargs: Xargs): void {
  const { placeholder, command } = xargs;
  const [first] = command?.words ?? [];
  if (!placeholder || !first) return;
  const span = spanFrom(first, command?.words.at(-1));
  const usesIn = (text: string): number => text.split(placeholder).length;
  const text = edits.textOf(span);
  const newScript =
    command?.program === "sh" ? undefined : /^sh -c ('.*?') sh(?: |$)/s.exec(text)?.[1];
  if (newScript?.includes(placeholder) || usesIn(text) > usesIn(script.slice(span.start, span.end)))
    refuse(`the new command would hold xargs's placeholder, ${placeholder}`, xargs, "use -I {}");
}

function mendXargs(draft: Patch, xargs: Xargs, input: Input): void {
  const { task, edits } = draft;

  function change(option: ToolOption): Token[] | undefined {
    if (task.allAccept("xargs", option.name)) return undefined;
    const name = OLD_NAMES[option.name] ?? shortName("xargs", option);
    if (name === "-d") return delimitWithNul(option);
    if (name === "-J") return spreadInShell(option);
    if (name === "-S" || (name === "-R" && option.value?.value?.startsWith("-"))) return [];
    if (name === "-R" && Number(option.value?.value) >= filledWords(xargs).length) return [];
    if (name === "-L" && !task.allAccept("xargs", name)) return countNames(option);
    if (!task.allAccept("xargs", name)) refuseOption(task, "xargs", option);
    if (option.value) return withValue(name, option);
    return name === "-E" ? [] : name === "-I" ? [name, "{}"] : name === "-L" ? [name, "1"] : [name];
  }

  function delimitWithNul(option: ToolOption): Token[] {
    const delimiter = xargs.nul ? "\0" : xargs.delimiter;
    if (!task.allAccept("xargs", "-0")) refuseOption(task, "xargs", option);
    if (delimiter === undefined)
      refuseUnknown("holds xargs's delimiter", option.value ?? option.word);
    const spelled = { "\n": "\\n", "\t": "\\t", "\\": "\\\\" }[delimiter] ?? delimiter;
    if (spelled.startsWith("\\x")) refuseOption(task, "xargs", option);
    if (!xargs.nul) edits.before(input.span, `LC_ALL=C tr ${quote(spelled)} '\\0' |`);
    return optionNamed(xargs.options, "-0", "--null") ? [] : ["-0"];
  }

  /** `-L` counts lines and `-n` words, which are the same thing after `-0`. */
  function countNames(option: ToolOption): Token[] {
    if (!xargs.nul && xargs.delimiter === undefined) {
      if (!input.readsFind) refuseOption(task, "xargs", { ...option, name: "-L" });
      const message = "xargs -n counts words, so the parts of a name with spaces may now run apart";
      draft.warn(warning("words-not-lines", message, option.word.span, "use -print0 and xargs -0"));
    }
    return ["-n", option.value ?? "1"];
  }

  /** `-J %` puts all the names where a word `%` stands. */
  function spreadInShell({ value }: ToolOption): Token[] {
    const words = xargs.command?.words ?? [];
    const place = words.find((word) => word.value === value?.value);
    if (!place) return [];
    if (place === words.at(-1)) edits.remove(place.span);
    else {
      const call = shellCallUsing(
        (inScript) =>
          `exec ${words.map((word) => (word === place ? '"$@"' : inScript(word))).join(" ")}`,
      );
      edits.reword(words, [call]);
    }
    return [];
  }

  const tokens = respellOptions(xargs.options, change);
  const words = respellOptions(xargs.options, () => undefined).filter(
    (word) => typeof word !== "string",
  );
  edits.reword(words, tokens);
  for (const found of longPathWarnings(task, xargs)) draft.warn(found);
}
