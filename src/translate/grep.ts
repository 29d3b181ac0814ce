import { has } from "../../targets/dialects/index.ts";
import { refuse, refuseUnknown } from "../reader/meaning/failures.ts";
import type { Call, Primary, ToolOption, Word } from "../reader/syntax/types.ts";
import { quote } from "../reader/syntax/words.ts";
import { shortName, type GrepCall } from "../reader/tools/grep.ts";
import type { Draft } from "./draft.ts";
import type { Token } from "./edits.ts";
import { lacks, type Mend, type Survey } from "./findings.ts";
import * as regexText from "./regex-text.ts";
import { noteUnknownOptions, operandTokens, refuseOption, shellCallUsing } from "./tool-options.ts";
import { respellOptions, withValue } from "./option-words.ts";

function escapesIn({ flags }: GrepCall, pattern: Word): string[] {
  return /[FP]/.test(flags) ? [] : regexText.gnuEscapesIn(pattern.value ?? "", flags.includes("E"));
}

/** `exec` is the primary that runs it, unless xargs does. */
export function surveyGrep(survey: Survey, call: Call, grep: GrepCall, exec?: Primary): void {
  const mend: Mend = (draft) => mendGrep(draft, call, grep, exec);
  noteUnknownOptions(survey, "grep", grep.options, mend);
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

function mendGrep(draft: Draft, call: Call, grep: GrepCall, exec: Primary | undefined): void {
  const { task } = draft;
  const { flags } = grep;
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
    return regex === word.value ? word : quote(regex);
  }

  function change(option: ToolOption): Token[] | undefined {
    const name = shortName(option);
    const pattern = option.value && patternToken(option.value);
    if (typeof pattern === "string") return ["-e", pattern];
    if (printsNamesItself && /^-[Zl]$/.test(name)) return name === "-l" ? ["-q"] : [];
    if (skipsBinaryItself && name === "-I") return [];
    if (task.allAccept("grep", option.name)) return undefined;
    if (name === "-P") return ["-E"];
    if (name === "-Z" && nulOption) return [nulOption];
    if (name === "--colour") return [option.word.source.replace("colour", "color")];
    if (!task.allAccept("grep", name) || (printsNamesItself && name === "-r"))
      refuseOption(task, "grep", option);
    return withValue(name, option);
  }

  const [program] = call.words;
  const nul = grep.options.find((option) => shortName(option) === "-Z");
  if (nul && printsNamesItself && (!flags.includes("l") || /[rR]/.test(flags)))
    refuseOption(task, "grep", nul);
  const head: Token[] = [
    program ?? "grep",
    ...(toExtended ? ["-E"] : []),
    ...respellOptions(grep.options, change),
  ];
  const operands = operandTokens(call, grep);
  if (!printsNamesItself && !skipsBinaryItself)
    return draft.edits.reword(call.words, [...head, ...operands.map(patternToken)]);

  const [file, ...otherFiles] = grep.files;
  const isLast = exec === task.find.primaries.at(-1);
  const terminator = exec?.args.at(-1);
  if (
    exec?.name === "-exec" &&
    terminator &&
    file?.value === "{}" &&
    !otherFiles.length &&
    isLast &&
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
