import { has } from "../../targets/dialects/index.ts";
import { refuse, refuseUnknown } from "../reader/meaning/failures.ts";
import type { Call, Piece, ToolOption, Word } from "../reader/syntax/types.ts";
import { quote, spellPieces } from "../reader/syntax/words.ts";
import { readSed, splitScript, type ScriptPart, type SedCall } from "../reader/tools/sed.ts";
import type { Token } from "./edits.ts";
import { lacks, type Mend, type Survey } from "./findings.ts";
import * as regexText from "./regex-text.ts";
import { noteUnknownOptions, operandTokens, refuseOption, shellCall } from "./tool-options.ts";
import { respellOptions, withValue } from "./option-words.ts";

const SHORT_NAMES: Readonly<Record<string, string>> = {
  "-r": "-E",
  "--regexp-extended": "-E",
  "--quiet": "-n",
  "--silent": "-n",
  "--expression": "-e",
  "--file": "-f",
};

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

export function surveySed(survey: Survey, call: Call): void {
  const sed = readSed(call, survey.from);
  const { options, operands, inPlace } = sed;
  const mend: Mend = (draft) => draft.edits.reword(call.words, respell(survey, call, sed));
  const common = { code: "unportable-tool", mend } as const;
  noteUnknownOptions(survey, "sed", options, mend);

  if (inPlace && !inPlace.name.startsWith("--") && inPlace.value?.span !== inPlace.word.span) {
    const isSeparate = inPlace.value !== undefined;
    const next = call.words[call.words.indexOf(inPlace.word) + 1];
    survey.note({
      ...common,
      span: inPlace.word.span,
      effect: !isSeparate && next?.value?.startsWith("-") ? "differs" : "fails",
      on: (system) => has(system, "sed -i takes the next word") !== isSeparate,
      message: (systems) =>
        isSeparate
          ? `on ${systems}, sed takes the ${next?.source} after -i for a script or a file`
          : `on ${systems}, sed takes the word after -i for the suffix of a backup`,
    });
  }

  const late = options.find(({ word }) => word.span.start > (operands[0]?.span.start ?? Infinity));
  if (late) {
    survey.note({
      ...common,
      span: late.word.span,
      effect: "fails",
      on: lacks("sed options follow operands"),
      message: (systems) => `on ${systems}, sed takes an option after its script for a file`,
    });
  }
  for (const script of sed.scripts) surveyScript(survey, script, sed.extended, mend);
}

function surveyScript(survey: Survey, script: Word, extended: boolean, mend: Mend): void {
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

function respell(survey: Survey, call: Call, sed: SedCall): Token[] {
  const { inPlace } = sed;
  const escapes = sed.scripts.flatMap(partsOf).flatMap((part) => escapesIn(part, sed.extended));
  const losesEscapes =
    has(survey.from, "sed has GNU escapes") && !survey.allHave("sed has GNU escapes");
  const toExtended = losesEscapes && regexText.needsExtended(escapes);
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
    const isAccepted = survey.allAccept("sed", option.name);
    const name = isAccepted ? option.name : SHORT_NAMES[option.name];
    if (!name || !survey.allAccept("sed", name)) refuseOption(survey, "sed", option);
    if (typeof script === "string") return [SHORT_NAMES[name] ?? name, script];
    return isAccepted ? undefined : withValue(name, option);
  }

  const [program = "sed"] = call.words;
  return [
    choosesLater ? inPlaceAnywhere(survey, quote(call.words[0]?.value ?? "sed")) : program,
    ...(toExtended ? ["-E"] : []),
    ...respellOptions(sed.options, change),
    ...operandTokens(call, sed).map(scriptToken),
  ];
}

/** No spelling of "in place, with no backup" suits both families, so the command asks its sed. */
function inPlaceAnywhere({ target }: Survey, sed: string): string {
  const versionTells = target.systems.every(
    (system) => has(system, "sed --version") || has(system, "sed -i takes the next word"),
  );
  const needsSuffix = versionTells
    ? `${sed} --version >/dev/null 2>&1 ||`
    : `${sed} -i 2>&1 | grep -q "requires an argument" &&`;
  return shellCall(`${needsSuffix} set -- "" "$@"; exec ${sed} -i "$@"`);
}

function respellScript(survey: Survey, word: Word, extended: boolean, toExtended: boolean): Token {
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
    const regex = regexText.withBracketClasses(toExtended ? regexText.basicToExtended(text) : text);
    if (regex !== text && /[[\]:_(){}|+?]/.test(delimiter) && regex.includes(delimiter))
      refuse(`the new regex would hold the delimiter ${delimiter}`, word, "choose another");
    return regex;
  }

  const texts = parts.map(respellPart);
  if (texts.every((text, at) => text === parts[at]?.text)) return word;
  const opaques = word.pieces.filter((piece) => piece.kind === "opaque");
  const spell = (script: string): string =>
    spellPieces(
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
