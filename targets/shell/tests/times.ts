import type { Amount, NodeOf, Span, Stamp } from "../../../grammar/ir/index.ts";
import {
  calendarText,
  DAY,
  formatSeconds,
  noonSeconds,
  secondBefore,
  touchBeforeParameter,
  touchStamp,
} from "../clock.ts";
import { emulate } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { changesDirectories } from "../steps/deferral.ts";
import { all, checked, negate, type Operand, primary } from "../syntax/operands.ts";
import { assignment, concat, outer, quote, type Word } from "../syntax/words.ts";
import { Refusal, type Unit } from "../unit.ts";
import { amountCode, amountWord, isMultiple, once, pathWord } from "../values.ts";
import type { Walk } from "../walk.ts";
import { factBefore, scriptTimeReference, timeReference } from "./references.ts";

export const STAMP_LETTERS = { modified: "m", accessed: "a", changed: "c", created: "B" } as const;

/** A time that find cannot name, in the forms that can stand in for it. */
interface Threshold {
  /** Statements that give a file that modification time. */
  readonly touch: (file: Word) => string[];
  /** The time itself, as seconds since 1970 or as local `2024-01-31 14:00:30`. */
  readonly value?: () => { readonly kind: "time" | "local"; readonly word: Word };
}

const isNative = (unit: Unit, stamp: Stamp): boolean => stamp !== "created" || unit.has("-Btime");

/** The primary that compares the stamp with a file's modification time. */
function newerPrimary(unit: Unit, stamp: Stamp): string | undefined {
  if (stamp === "modified") return "-newer";
  if (stamp === "created") return unit.has("-Btime") ? "-newerBm" : undefined;
  return unit.has("-anewer") ? `-${STAMP_LETTERS[stamp]}newer` : undefined;
}

/** Another program would see a directory's times only after the steps had changed its contents. */
function testBeforeSteps({ unit, search }: Walk): void {
  if (changesDirectories(search)) unit.choose("reversed");
}

function compareByStat(
  walk: Walk,
  stamp: Stamp,
  kind: "time" | "local",
  operator: string,
  word: Word,
  span: Span,
): Operand {
  testBeforeSteps(walk);
  const construct = `this test of \`${stamp}\``;
  const shell = (script: EntryScript): string => {
    const fact = script.facts.get(`${STAMP_LETTERS[stamp]}${kind}`, construct, span);
    return `[ ${script.quote([fact])} ${operator} ${script.quote(word)} ]`;
  };
  if (stamp === "created")
    walk.unit.require(
      "birth time",
      "`created`",
      "it does not report when a file was created",
      span,
    );
  return emulate(walk, { construct, span, shell });
}

function newerThan(
  walk: Walk,
  stamp: Stamp,
  key: string,
  { touch, value }: Threshold,
  span: Span,
): Operand {
  const { unit } = walk;
  const reference = (): Word => {
    if (unit.isFragment)
      throw new Refusal("a date that is not known", "finds read dates differently", span);
    unit.note(span, "not every find reads dates, so the time is given as a temporary file's");
    const directory = unit.temporaryDirectory();
    return [
      unit.define(`moment ${key}`, "moment", (name) => [
        assignment(name, [directory, `/${name}`]),
        ...touch([outer(`$${name}`)]),
      ]),
    ];
  };
  const newer = newerPrimary(unit, stamp);
  if (newer && !unit.isFragment) return primary(newer, reference());
  const { kind, word } = value?.() ?? {
    kind: "time",
    word: factBefore(unit, "mtime", reference(), span),
  };
  return compareByStat(walk, stamp, kind, kind === "time" ? "-gt" : "\\>", word, span);
}

const touchAt =
  (stamp: string, isUtc: boolean): Threshold["touch"] =>
  (file) => [`${isUtc ? "TZ=UTC0 " : ""}touch -t ${stamp} ${quote(file)} || exit`];

/** Shell text that prints the time some seconds ago as `touch -t` reads it, in UTC. */
function stampAgo(unit: Unit, seconds: Amount, ago: string, span: Span): string {
  if (typeof seconds !== "number" || seconds > DAY)
    return formatSeconds(unit, ago, "+%Y%m%d%H%M.%S", span, "TZ=UTC0 ");
  // A zone that far west of Greenwich shows the time that it was then.
  const zone = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map(
    (part) => String(part).padStart(2, "0"),
  );
  return `TZ=AGO${zone.join(":")} date +%Y%m%d%H%M.%S`;
}

export function within(walk: Walk, { stamp, seconds, span }: NodeOf<"within">): Operand {
  const { unit } = walk;
  const letter = STAMP_LETTERS[stamp];
  unit.requirePosix("a test of time", span);
  if (isNative(unit, stamp)) {
    const under = (test: string, per: number, suffix = ""): Operand => {
      unit.note(
        span,
        `only "under N" (-${letter}${test} -N) is rounded alike by every find; "more than" is its negation`,
      );
      return primary(`-${letter}${test}`, concat("-", amountWord(unit, seconds, per), suffix));
    };
    const mayBeZero =
      typeof seconds === "number"
        ? seconds === 0
        : seconds.offset <= 0 && seconds.value.kind === "parameter";
    if (isMultiple(seconds, DAY) && (!mayBeZero || unit.has("-mtime -0") || !unit.has("-mmin")))
      return under("time", DAY);
    if (isMultiple(seconds, 60) && unit.has("-mmin")) return under("min", 60);
    if (unit.has("-mtime units")) return under("time", 1, "s");
    if (unit.has("-newermt relative"))
      return primary(`-newer${letter}t`, concat(amountWord(unit, seconds), " seconds ago"));
  }
  const ago = `$(($(date +%s) - ${amountCode(unit, seconds)}))`;
  return newerThan(
    walk,
    stamp,
    ago,
    {
      touch: (file) => touchAt(`"$(${stampAgo(unit, seconds, ago, span)})"`, true)(file),
      value: () => ({ kind: "time", word: once(unit, "limit", ago) }),
    },
    span,
  );
}

export function since(walk: Walk, { stamp, moment, span }: NodeOf<"since">): Operand {
  const { unit } = walk;
  unit.requirePosix("a test of time", span);
  const newerAt = (date: string): Operand => {
    unit.note(span, "find asks only for newer times, so it is given the second before");
    return primary(`-newer${STAMP_LETTERS[stamp]}t`, date);
  };
  if (moment.kind === "calendar") {
    const before = secondBefore(moment);
    const [text, isUtc, year] = [
      calendarText(before),
      moment.offsetMinutes !== undefined,
      before.getUTCFullYear(),
    ];
    const readsYear = unit.has(year > 1970 && year < 2038 ? "-newermt" : "-newermt any year");
    if (readsYear && (!isUtc || unit.has("-newermt zone")) && isNative(unit, stamp))
      return newerAt(isUtc ? `${text} +0000` : text);
    const value: Threshold["value"] = () =>
      isUtc
        ? { kind: "time", word: String(before.getTime() / 1000) }
        : { kind: "local", word: text };
    return newerThan(
      walk,
      stamp,
      `${text} ${isUtc}`,
      { touch: touchAt(touchStamp(before), isUtc), value },
      span,
    );
  }
  if (moment.kind !== "midnight") {
    return newerThan(
      walk,
      stamp,
      moment.kind === "parameter" ? moment.name : "",
      { touch: (file) => touchBeforeParameter(unit, moment, file) },
      span,
    );
  }
  const eve = moment.daysAgo + 1;
  if (unit.has("-newermt relative") && isNative(unit, stamp) && eve >= 0) {
    return newerAt(`${["today", "yesterday"][eve] ?? `${eve} days ago`} 23:59:59`);
  }
  const onEve = (format: string): string =>
    `$(${formatSeconds(unit, noonSeconds(eve), format, span)})`;
  // With no arithmetic on dates, today's midnight itself is the nearest that can be named.
  const isBare = eve === 1 && !unit.dialect.hasOneOf("date -d", "date -r");
  return newerThan(
    walk,
    stamp,
    `eve ${eve}`,
    {
      touch: (file) =>
        touchAt(isBare ? '"$(date +%Y%m%d)0000"' : `"${onEve("+%Y%m%d")}2359.59"`, false)(file),
      value: () => ({
        kind: "local",
        word: concat(once(unit, "eve", onEve("+%Y-%m-%d")), " 23:59:59"),
      }),
    },
    span,
  );
}

export function relativeAge(
  walk: Walk,
  { stamp, relation, file, span }: NodeOf<"relativeAge">,
): Operand {
  const { unit } = walk;
  unit.requirePosix("a test of time", span);
  const newer = newerPrimary(unit, stamp);
  if (relation === "newer" && newer) return checked(newer, timeReference(walk, file));
  // `test` would look at what a link leads to.
  if (relation === "older" && stamp === "modified" && !walk.types.includes("link")) {
    const reference = scriptTimeReference(walk, file);
    const shell = (script: EntryScript): string =>
      `[ ${script.path} -ot ${script.quote(reference)} ]`;
    testBeforeSteps(walk);
    unit.note(span, "! -newer alone would take in files of the very same age");
    return all([
      negate(checked("-newer", timeReference(walk, file))),
      emulate(walk, { construct: "`older than`", span, shell }),
    ]);
  }
  const limit = factBefore(unit, "mtime", pathWord(unit, file), span);
  return compareByStat(walk, stamp, "time", relation === "newer" ? "-gt" : "-lt", limit, span);
}
