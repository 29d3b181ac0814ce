import { accepts, has, type Fact, type SystemName } from "../../../targets/dialects/index.ts";
import { refuse } from "../../reader/meaning/failures.ts";
import type { Piece, ToolOption } from "../../reader/syntax/types.ts";
import { quote, spellPieces } from "../../reader/syntax/words.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import type { Patch } from "../draft.ts";
import type { Token } from "../edits.ts";
import { lacks, type Mend, type ToolNotes } from "../findings.ts";
import { callTokens, noteOptions, optionTokens, type Reading } from "./options.ts";
import { tryBoth } from "./scripts.ts";

/** Digits, or a value that is taken to hold them. */
type Count = Piece;

/** The time that `-d`, `-r` or `-v` gives. */
type Time =
  | { readonly kind: "epoch"; readonly seconds: Count }
  | { readonly kind: "shift"; readonly sign: string; readonly count: Count; readonly unit: Unit }
  | { readonly kind: "calendar"; readonly text: string };

interface Unit {
  readonly word: string;
  readonly letter: string;
  /** Absent for days and weeks, which a change of the clocks makes longer or shorter. */
  readonly seconds?: number;
}

/** Months and years are left out: from a 31st, GNU's date runs on into the next month and BSD's stops. */
const UNITS: readonly Unit[] = [
  { word: "second", letter: "S", seconds: 1 },
  { word: "minute", letter: "M", seconds: 60 },
  { word: "hour", letter: "H", seconds: 3600 },
  { word: "day", letter: "d" },
  { word: "week", letter: "w" },
];

const VALUE = "\uFFFC";
const CALENDAR = /^\d{4}-\d\d-\d\d(?: \d\d:\d\d(?::\d\d)?)?$/;
const literal = (text: string): Piece => ({ kind: "text", text, quoted: true });

/** The option's value, with a mark for each part that is not known. */
const shapeOf = ({ value }: ToolOption): string =>
  (value?.pieces ?? []).map((piece) => (piece.kind === "text" ? piece.text : VALUE)).join("");

function readTime(letter: string, option: ToolOption): Time | undefined {
  const shape = shapeOf(option)
    .replace(/^yesterday$/, "-1 day")
    .replace(/^tomorrow$/, "+1 day");
  const opaque = option.value?.pieces.find((piece) => piece.kind === "opaque");
  const countOf = (digits: string): Count => (digits === VALUE && opaque) || literal(digits);
  const [, seconds] = (letter === "-r" ? /^(\d+)$/ : /^@(\d+|\uFFFC)$/).exec(shape) ?? [];
  if (seconds) return { kind: "epoch", seconds: countOf(seconds) };
  if (letter === "-d" && CALENDAR.test(shape))
    return { kind: "calendar", text: shape + " 00:00:00".slice(shape.length - 10) };
  const form =
    letter === "-v" ? /^([-+])(\d+|\uFFFC)(\w)$/ : /^([-+]?)(\d+|\uFFFC) ?([a-z]{3,}?)s?( ago)?$/;
  const [, sign, digits, name = "", ago] = form.exec(shape) ?? [];
  const unit = UNITS.find(({ word, letter }) => [letter, word, word.slice(0, 3)].includes(name));
  if (letter === "-r" || !digits || !unit) return undefined;
  return {
    kind: "shift",
    sign: (sign === "-") !== Boolean(ago) ? "-" : "+",
    count: countOf(digits),
    unit,
  };
}

/** The ways to give date that time, best first, each with what it needs. */
function spellingsOf(time: Time): [Fact, string][] {
  if (time.kind === "epoch") {
    return [
      ["date -d", `-d ${spellPieces([literal("@"), time.seconds])}`],
      ["date -r", `-r ${spellPieces([time.seconds])}`],
    ];
  }
  if (time.kind === "calendar") {
    return [
      ["date -d", `-d ${quote(time.text)}`],
      ["date -v", `-j -f '%F %T' ${quote(time.text)}`],
    ];
  }
  const { sign, count, unit } = time;
  const number = count.kind === "text" ? count.text : count.source;
  const words =
    count.kind === "text"
      ? quote(`${sign}${number} ${unit.word}`)
      : `"${sign}${number} ${unit.word}"`;
  const sum = `$(($(date +%s) ${sign} ${number} * ${unit.seconds}))`;
  return [
    ["date reads words", `-d ${words}`],
    ["date -v", `-v${spellPieces([literal(sign), count, literal(unit.letter)])}`],
    ...(unit.seconds
      ? ([
          ["date -d", `-d "@${sum}"`],
          ["date -r", `-r "${sum}"`],
        ] as [Fact, string][])
      : []),
  ];
}

/** What a system needs to read the value of date's `-d` or `-r`, as far as that can be told. */
function needOf(letter: string, option: ToolOption): Fact | undefined {
  const shape = shapeOf(option);
  if (letter === "-r")
    return /^\d+$/.test(shape) ? "date -r" : shape.includes(VALUE) ? undefined : "date -r FILE";
  if (/^\d{4}-\d\d-\d\dT/.test(shape)) return "ISO dates";
  return letter === "-d" && /ago|day|week|month|year|hour|min|sec|^now/i.test(shape)
    ? "date reads words"
    : undefined;
}

export function surveyDate(notes: ToolNotes, date: Reading): void {
  const timed = date.options.filter((option) => /^-[drv]$/.test(shortName("date", option)));
  const nanoseconds = date.operands.find(({ source }) =>
    /^["']?\+.*%\d*N/s.test(source.replaceAll("%%", "")),
  );
  const mend: Mend<Patch> = (patch) => mendDate(patch, date, timed);
  noteOptions(notes, date, mend);
  for (const option of timed) {
    const letter = shortName("date", option);
    const need = needOf(letter, option);
    if (!need || !option.value) continue;
    const { source, span } = option.value;
    notes.note({
      code: "unportable-tool",
      span,
      effect: "fails",
      on: (system) => accepts(system, "date", option.name) && !has(system, need),
      message: (systems) => `date ${letter} cannot read ${source} on ${systems}`,
      mend,
    });
  }
  if (!nanoseconds || !has(notes.from, "date %N")) return;
  notes.note({
    code: "unportable-tool",
    span: nanoseconds.span,
    effect: "differs",
    on: lacks("date %N"),
    message: (systems) => `date may print no digits for %N on ${systems}`,
    mend: () => refuse("not every date can print parts of a second", nanoseconds),
  });
}

function mendDate(patch: Patch, date: Reading, [option, ...others]: ToolOption[]): void {
  const { task, edits } = patch;
  const letter = option && shortName("date", option);
  const need = option && letter && needOf(letter, option);
  if (!option || !letter || (task.allAccept("date", letter) && (!need || task.allHave(need))))
    return edits.reword(date.call.words, callTokens(date, optionTokens(task, date)));
  const time = others.length === 0 ? readTime(letter, option) : undefined;
  if (!time)
    refuse(
      "findc cannot say this time in a way that every target's date reads",
      option.value ?? option.word,
    );

  const rest = optionTokens(task, date, (other) =>
    other === option || other.name === "-j" ? [] : undefined,
  );
  const callWith = (words: string): Token[] => callTokens(date, [...rest, words]);
  const spellings = spellingsOf(time);
  const shared = spellings.find(([fact]) => task.allHave(fact));
  if (shared) return edits.reword(date.call.words, callWith(shared[1]));
  for (const [at, [first, words]] of spellings.entries()) {
    const second = spellings.slice(at + 1).find(([fact]) => task.target.hasOneOf(first, fact));
    if (second && tryBoth(patch, date, callWith(words), callWith(second[1]))) return;
  }
  refuse("the targets' dates share no way to say this time", option.word);
}

/** What every touch reads after `-d`. */
const FULL_DATE = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/;

function touchReads(system: SystemName, shape: string): boolean {
  if (FULL_DATE.test(shape) || (shape.startsWith(VALUE) && !/[a-z]/.test(shape))) return true;
  if (shape.startsWith("@")) return has(system, "touch -d @");
  if (/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ?$/.test(shape)) return has(system, "touch -d ISO");
  return has(system, CALENDAR.test(shape) ? "ISO dates" : "date reads words");
}

export function surveyTouch(notes: ToolNotes, touch: Reading): void {
  const dated = touch.options.find((option) => shortName("touch", option) === "-d");
  const shape = dated && shapeOf(dated);
  const misreads = (system: SystemName): boolean => !!shape && !touchReads(system, shape);
  const mend: Mend<Patch> = ({ edits, task }) => {
    const change = (option: ToolOption): Token[] | undefined => {
      if (option !== dated || !task.target.systems.some(misreads)) return undefined;
      const text = shape?.replace(/(?<=\d)T(?=\d)/, " ") ?? "";
      if (!CALENDAR.test(text))
        refuse(
          "only a date that is written out suits every touch",
          option.word,
          "write 2024-01-31 14:00:30",
        );
      const digits = text.replace(/\D/g, "").padEnd(12, "0");
      return ["-t", digits.replace(/(?<=^\d{12})(?=\d)/, ".")];
    };
    edits.reword(touch.call.words, callTokens(touch, optionTokens(task, touch, change)));
  };
  noteOptions(notes, touch, mend);
  if (!dated?.value) return;
  const { source, span } = dated.value;
  notes.note({
    code: "unportable-tool",
    span,
    effect: "fails",
    on: misreads,
    message: (systems) => `touch -d refuses or misreads ${source} on ${systems}`,
    mend,
  });
}
