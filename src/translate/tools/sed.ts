import { has } from "../../../targets/dialects/index.ts";
import { refuse, refuseUnknown } from "../../reader/meaning/failures.ts";
import type { Piece, ToolOption, Word } from "../../reader/syntax/types.ts";
import { quote, spellLike, spellPieces } from "../../reader/syntax/words.ts";
import { readSed, splitScript, type ScriptPart, type SedCall } from "../../reader/tools/sed.ts";
import type { Token } from "../edits.ts";
import { lacks, type Mend, type ToolNotes } from "../findings.ts";
import type { Patch } from "../draft.ts";
import type { Task } from "../task.ts";
import * as regexText from "../regex-text.ts";
import {
  callTokens,
  noteOptions,
  operandTokens,
  optionTokens,
  refuseOption,
  type Reading,
} from "./options.ts";
import { shellCall } from "./scripts.ts";

/** Stands for an opaque piece while a script is split. */
const OPAQUE = "\uFFFC";
/** Marks a line break in a script. printf makes it, so that the command stays on one line. */
const NEXT_LINE = "\uFFFD";

const partsOf = ({ pieces }: Word): ScriptPart[] =>
  splitScript(pieces.map((piece) => (piece.kind === "text" ? piece.text : OPAQUE)).join(""));

function escapesIn(part: ScriptPart, extended: boolean): string[] {
  if (part.kind !== "regex") return [];
  const escapes = regexText.gnuEscapesIn(part.text, extended);
  return escapes.filter((escape) => escape !== `\\${part.delimiter}`);
}

const changesCase = ({ kind, text }: ScriptPart): boolean =>
  kind === "replacement" && (text.match(/\\./gs) ?? []).some((escape) => /[ULul]/.test(escape));

const hasTab = ({ kind, text }: ScriptPart): boolean =>
  (kind === "regex" || kind === "replacement") && withTabs(text) !== text;

const withTabs = (text: string): string =>
  text.replace(/\\./gs, (escape) => (escape === "\\t" ? "\t" : escape));

export function surveySed(survey: ToolNotes, reading: Reading): void {
  const { call } = reading;
  const sed = { ...reading, ...readSed(call, survey.from) };
  const { inPlace } = sed;
  const mend: Mend<Patch> = ({ edits }) => edits.reword(call.words, respell(survey, sed));
  const common = { code: "unportable-tool", mend } as const;
  noteOptions(survey, sed, mend);

  if (inPlace && !inPlace.name.startsWith("--") && inPlace.value?.span !== inPlace.word.span) {
    const isSeparate = inPlace.value !== undefined;
    const next = call.words[call.words.indexOf(inPlace.word) + 1];
    // "$@" may begin with the empty suffix, as it does in the mend.
    const isUnknown = next?.source === '"$@"' && next === call.words.at(-1);
    survey.note({
      ...common,
      span: inPlace.word.span,
      effect: !isSeparate && next?.value?.startsWith("-") ? "differs" : "fails",
      on: (system) => !isUnknown && has(system, "sed -i takes the next word") !== isSeparate,
      message: (systems) =>
        isSeparate
          ? `on ${systems}, sed takes the ${next?.source} after -i for a script or a file`
          : `on ${systems}, sed takes the word after -i for the suffix of a backup`,
    });
  }

  for (const script of sed.scripts) surveyScript(survey, script, sed.extended, mend);
}

function surveyScript(survey: ToolNotes, script: Word, extended: boolean, mend: Mend<Patch>): void {
  const common = { code: "unportable-tool", span: script.span, mend } as const;
  const parts = partsOf(script);
  const [escape] = parts.flatMap((part) => escapesIn(part, extended));
  const isSpecial = has(survey.from, "sed has GNU escapes");
  if (escape) {
    survey.note({
      ...common,
      effect: "differs",
      on: (system) => has(system, "sed has GNU escapes") !== isSpecial,
      message: (systems) =>
        `on ${systems}, sed reads ${escape} as ${isSpecial ? "a plain character" : "an operator"}`,
    });
  }
  if (parts.some(changesCase) && has(survey.from, "sed changes case")) {
    survey.note({
      ...common,
      effect: "differs",
      on: lacks("sed changes case"),
      message: (systems) => `on ${systems}, sed inserts a letter for \\U and \\L`,
      mend: () => refuse("only GNU sed can change the case of letters in a replacement", script),
    });
  }
  if (parts.some(hasTab) && has(survey.from, "sed \\t")) {
    survey.note({
      ...common,
      effect: "differs",
      on: lacks("sed \\t"),
      message: (systems) => `on ${systems}, sed reads \\t as the letter t`,
    });
  }
  if (parts.some(({ kind, text }) => kind === "flags" && /i/i.test(text))) {
    survey.note({
      ...common,
      effect: "fails",
      on: lacks("sed s///I"),
      message: (systems) => `sed cannot ignore case on ${systems}`,
      mend: () =>
        refuse("not every target's sed can ignore case", script, "write [aA] for each letter"),
    });
  }
  const terse = parts.find(({ kind }) => kind === "one-line text" || kind === "closing brace");
  if (terse) {
    const needs = terse.kind === "closing brace" ? "a ; before }" : "its text on a line of its own";
    survey.note({
      ...common,
      effect: "fails",
      on: lacks("sed has one-line text"),
      message: (systems) => `on ${systems}, this sed script needs ${needs}`,
    });
  }
}

function respell(survey: Task, sed: Reading & SedCall): Token[] {
  const { inPlace, call } = sed;
  const escapes = sed.scripts.flatMap(partsOf).flatMap((part) => escapesIn(part, sed.extended));
  const losesEscapes =
    has(survey.from, "sed has GNU escapes") && !survey.allHave("sed has GNU escapes");
  // -E could change what a value in the script means, and only alternatives need it.
  const isAllKnown = sed.scripts.every(({ value }) => value !== undefined);
  const toExtended =
    losesEscapes && (isAllKnown ? regexText.needsExtended(escapes) : escapes.includes("\\|"));
  const scriptToken = (word: Word): Token =>
    sed.scripts.includes(word) ? respellScript(survey, word, sed.extended, toExtended) : word;
  const suffix = inPlace?.value?.value === "" ? undefined : inPlace?.value;
  const isBsd = survey.allHave("sed -i takes the next word");
  const choosesLater =
    inPlace && !suffix && !isBsd && !survey.noneHas("sed -i takes the next word");

  function change(option: ToolOption): Token[] | undefined {
    if (option === inPlace) {
      if (!survey.allAccept("sed", "-i")) refuseOption(survey, "sed", { ...option, name: "-i" });
      if (suffix) return [`-i${spellPieces(suffix.pieces)}`];
      return choosesLater ? [] : isBsd ? ["-i", "''"] : ["-i"];
    }
    // Editing in place takes each file on its own anyway.
    if (inPlace && /^(?:-s|--separate)$/.test(option.name)) return [];
    const script = option.value && scriptToken(option.value);
    if (typeof script === "string") return ["-e", script];
    return undefined;
  }

  const options = [...(toExtended ? ["-E"] : []), ...optionTokens(survey, sed, change)];
  const [program = "sed", ...rest] = callTokens(sed, options, operandTokens(sed).map(scriptToken));
  return [
    choosesLater ? inPlaceAnywhere(survey, quote(call.words[0]?.value ?? "sed")) : program,
    ...rest,
  ];
}

/** No spelling of "in place, with no backup" suits both families, so the command asks its sed. */
function inPlaceAnywhere({ target }: Task, sed: string): string {
  const versionTells = target.systems.every(
    (system) => has(system, "sed --version") || has(system, "sed -i takes the next word"),
  );
  const needsSuffix = versionTells
    ? `${sed} --version >/dev/null 2>&1 ||`
    : `${sed} -i 2>&1 | grep -q "requires an argument" &&`;
  return shellCall(`${needsSuffix} set -- "" "$@"; exec ${sed} -i "$@"`);
}

function respellScript(survey: Task, word: Word, extended: boolean, toExtended: boolean): Token {
  const parts = partsOf(word);
  const isSpecial = has(survey.from, "sed has GNU escapes");
  const isTerse = survey.allHave("sed has one-line text");

  function respellPart(part: ScriptPart): string {
    const { kind, text, delimiter = "/" } = part;
    if (kind === "closing brace" && !isTerse) return ";}";
    if (kind === "one-line text" && !isTerse) return text.replace(/^(.) */, `$1\\${NEXT_LINE}`);
    if (kind !== "regex" || survey[isSpecial ? "allHave" : "noneHas"]("sed has GNU escapes"))
      return text;
    if (!isSpecial) return regexText.withoutGnuEscapes(text, extended);
    const anchor = regexText.wordAnchorIn(escapesIn(part, extended));
    if (anchor) refuse(`sed's ${anchor} has no spelling that all the targets share`, word);
    if (toExtended && text.includes(OPAQUE))
      refuseUnknown("sed -E would read it differently", word);
    const regex = regexText.withBracketClasses(
      extended
        ? text
        : toExtended
          ? regexText.basicToExtended(text)
          : regexText.withIntervals(text),
    );
    if (regex !== text && /[[\]:_(){}|+?]/.test(delimiter) && regex.includes(delimiter))
      refuse(`the new regex would hold the delimiter ${delimiter}`, word, "choose another");
    return regex;
  }

  const losesTabs = has(survey.from, "sed \\t") && !survey.allHave("sed \\t");
  const texts = parts.map((part) =>
    respellPart(losesTabs && hasTab(part) ? { ...part, text: withTabs(part.text) } : part),
  );
  if (texts.every((text, at) => text === parts[at]?.text)) return word;
  const opaques = word.pieces.filter((piece) => piece.kind === "opaque");
  const spell = (script: string): string =>
    spellLike(
      word,
      script
        .split(OPAQUE)
        .flatMap((text, at): Piece[] => [
          ...(at > 0 ? opaques.splice(0, 1) : []),
          { kind: "text", text, quoted: true },
        ])
        .filter((piece) => piece.kind === "opaque" || piece.text),
    );
  // A last line, a comment, keeps the break that BSD sed needs after the text.
  const lines = texts.join("").split(NEXT_LINE).map(spell);
  return lines.length > 1 ? `"$(printf '%s\\n' ${lines.join(" ")} '#')"` : lines.join("");
}
