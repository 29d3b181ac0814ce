import { accepts, has, isListed } from "../../../targets/dialects/index.ts";
import { refuse, refuseUnknown } from "../../reader/meaning/failures.ts";
import type { ToolOption, Word } from "../../reader/syntax/types.ts";
import { spellLike } from "../../reader/syntax/words.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import type { GrepCall } from "../../reader/tools/grep.ts";
import { warnOfCost } from "../costs.ts";
import { Draft, type Patch } from "../draft.ts";
import type { Token } from "../edits.ts";
import { lacks, type Mend, type ToolNotes } from "../findings.ts";
import * as regexText from "../regex-text.ts";
import { noteOptions, operandTokens, refuseOption, type Reading } from "./options.ts";
import { shellCallUsing } from "./scripts.ts";
import { respellOptions, withValue } from "../option-words.ts";

const isDetachedContext = (option: ToolOption): boolean =>
  shortName("grep", option) === "-C" && option.value?.span !== option.word.span;

function escapesIn({ flags }: GrepCall, pattern: Word): string[] {
  return /[FP]/.test(flags) ? [] : regexText.gnuEscapesIn(pattern.value ?? "", flags.includes("E"));
}

export function surveyGrep(survey: ToolNotes, grep: Reading & GrepCall): void {
  const mend: Mend<Patch> = (patch) => mendGrep(patch, grep);
  noteOptions(survey, grep, mend);
  const context = grep.options.find(isDetachedContext);
  if (context) {
    survey.note({
      code: "unportable-tool",
      span: context.word.span,
      effect: "differs",
      on: (system) => accepts(system, "grep", "-C") && !has(system, "grep -C takes the next word"),
      message: (systems) =>
        `on ${systems}, grep takes the number after ${context.name} for the pattern`,
      mend,
    });
  }
  for (const pattern of has(survey.from, "grep has GNU escapes") ? grep.patterns : []) {
    const [escape] = escapesIn(grep, pattern);
    if (!escape) continue;
    survey.note({
      code: "unportable-tool",
      span: pattern.span,
      effect: "differs",
      on: lacks("grep has GNU escapes"),
      message: (systems) => `on ${systems}, grep may read ${escape} as a plain character`,
      mend,
    });
  }
}

function mendGrep(draft: Patch, grep: Reading & GrepCall): void {
  const { task } = draft;
  const { flags, call, exec } = grep;
  const isPerl = flags.includes("P") && !task.allAccept("grep", "-P");
  const keepsEscapes = task.allHave("grep has GNU escapes");
  const escapes = grep.patterns.flatMap((pattern) => escapesIn(grep, pattern));
  const toExtended = !keepsEscapes && regexText.needsExtended(escapes);
  const nulOption = ["-Z", "--null"].find((name) => task.allAccept("grep", name));
  const printsNamesItself = flags.includes("Z") && !nulOption;

  const skipsBinaryItself =
    flags.includes("I") &&
    !task.allAccept("grep", "-I") &&
    /[lq]/.test(flags) &&
    !/[rR]/.test(flags);

  function patternToken(word: Word): Token {
    if (!grep.patterns.includes(word) || flags.includes("F")) return word;
    if (word.value === undefined)
      return isPerl || toExtended ? refuseUnknown("grep -E would read it differently", word) : word;
    let regex = isPerl ? regexText.perlToExtended(word.value) : word.value;
    // Perl takes the first alternative that matches and POSIX the longest, which -o shows.
    if (regex === undefined || (isPerl && flags.includes("o") && regex.includes("|")))
      refuse("only grep -P can say what this regex says", word);
    if (!keepsEscapes) {
      const anchor = regexText.wordAnchorIn(regexText.gnuEscapesIn(regex, true));
      if (anchor) refuse(`grep's ${anchor} has no spelling that all the targets share`, word);
      regex = regexText.withBracketClasses(toExtended ? regexText.basicToExtended(regex) : regex);
    }
    return regex === word.value ? word : spellLike(word, regex);
  }

  function change(option: ToolOption): Token[] | undefined {
    const name = shortName("grep", option);
    const pattern = option.value && patternToken(option.value);
    if (typeof pattern === "string") return ["-e", pattern];
    if (printsNamesItself && /^-[Zl]$/.test(name)) return name === "-l" ? ["-q"] : [];
    if (skipsBinaryItself && name === "-I") return [];
    if (option.value && isDetachedContext(option) && !task.allHave("grep -C takes the next word"))
      if (task.allAccept("grep", name)) return [name + option.value.source];
    if (!isListed("grep", option.name) || task.allAccept("grep", option.name)) return undefined;
    if (name === "-P") return ["-E"];
    if (name === "-Z" && nulOption) return [nulOption];
    if (name === "--colour" && task.allAccept("grep", "--color"))
      return [option.word.source.replace("colour", "color")];
    if (/^--colou?r=never$/.test(option.word.value ?? "")) return [];
    if (!task.allAccept("grep", name) || (printsNamesItself && name === "-r"))
      refuseOption(task, "grep", option);
    return withValue(name, option);
  }

  const [program] = call.words;
  const nul = grep.options.find((option) => shortName("grep", option) === "-Z");
  if (nul && printsNamesItself && (!flags.includes("l") || /[rR]/.test(flags)))
    refuseOption(task, "grep", nul);
  const head: Token[] = [
    program ?? "grep",
    ...(toExtended ? ["-E"] : []),
    ...respellOptions(grep.options, change),
  ];
  const operands = operandTokens(grep);
  if (!printsNamesItself && !skipsBinaryItself)
    return draft.edits.reword(call.words, [...head, ...operands.map(patternToken)]);

  if (program && (grep.isFed || exec?.exec?.batched)) warnOfCost(draft, "grep", program.span);
  const [file, ...otherFiles] = grep.files;
  const terminator = exec?.args.at(-1);
  if (
    exec?.name === "-exec" &&
    terminator &&
    file?.value === "{}" &&
    !otherFiles.length &&
    draft instanceof Draft &&
    exec === draft.task.find.primaries.at(-1) &&
    !skipsBinaryItself
  ) {
    draft.edits.reword(call.words, [...head, ...operands.map(patternToken)]);
    draft.edits.replace(terminator.span, "\\; -print0");
    return draft.bindTightly(exec);
  }
  const fixed = [
    ...head,
    ...operands.filter((word) => !grep.files.includes(word)).map(patternToken),
  ];
  const loop = shellCallUsing((inScript) => {
    const words = fixed.map((token) => (typeof token === "string" ? token : inScript(token)));
    const steps = [
      ...(skipsBinaryItself ? ['LC_ALL=C tr -d "\\000" <"$f" | cmp -s - "$f"'] : []),
      `${words.join(" ")} "$f"`,
      ...(printsNamesItself ? ['printf "%s\\0" "$f"'] : []),
    ];
    return `s=1; for f do ${steps.join(" && ")} && s=0; done; exit $s`;
  });
  draft.edits.reword(call.words, [loop, ...grep.files]);
}
