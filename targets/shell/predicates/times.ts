import {
  type Amount,
  type NodeOf,
  operandsOf,
  type Span,
  type Stamp,
} from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { all, checked, negate, type Operand, primary, survivesExec } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import {
  calendarText,
  DAY,
  formatSeconds,
  inUtc,
  noonSeconds,
  now,
  secondBefore,
  touchBeforeParameter,
  touchStamp,
} from "../helpers/clock.ts";
import { emulate } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { STAMP_LETTERS } from "../helpers/stat.ts";
import { datedFile } from "../helpers/temporary.ts";
import { changesDirectories } from "../plan/effects.ts";
import { command, orExit, type Statement, test, withVariable } from "../sh/statements.ts";
import {
  arithmetic,
  concat,
  type Expansion,
  keyOf,
  PLACEHOLDER,
  output,
  syntax,
  type Word,
} from "../sh/words.ts";
import { amountWord, isMultiple, once, pathWord } from "../values.ts";
import { factBefore, scriptTimeReference, timeReference } from "./references.ts";

/** A time that find cannot name, in the forms that can stand in for it. */
interface Threshold {
  /** Gives a file that modification time. */
  readonly touch: (file: Word) => Statement;
  /** The time itself, as seconds since 1970 or as local `2024-01-31 14:00:30`. */
  readonly value?: () => { readonly kind: "time" | "local"; readonly word: Word };
}

const isNative = (context: Context, stamp: Stamp): boolean =>
  stamp === "modified" || context.has(stamp === "created" ? "-Btime" : "-atime");

/** The primary that compares the stamp with a file's modification time. */
function newerPrimary(context: Context, stamp: Stamp): string | undefined {
  if (stamp === "modified") return "-newer";
  if (stamp === "created") return context.has("-Btime") ? "-newerBm" : undefined;
  return context.has("-anewer") ? `-${STAMP_LETTERS[stamp]}newer` : undefined;
}

/** Another program would see a directory's times only after the steps had changed its contents. */
function testBeforeSteps({ context, search }: Walk): void {
  if (changesDirectories(search)) context.need("reversed");
}

function compareByStat(
  walk: Walk,
  stamp: Stamp,
  kind: "time" | "local",
  operator: Word,
  word: Word,
  span: Span,
): Operand {
  testBeforeSteps(walk);
  const construct = `this test of \`${stamp}\``;
  const shell = ({ metadata }: EntryScript): Statement =>
    test(metadata.get(`${STAMP_LETTERS[stamp]}${kind}`, construct, span), operator, word);
  if (stamp === "created")
    walk.context.require(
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
  const { context } = walk;
  const reference = (): Word => {
    if (context.isFragment)
      throw new Refusal("a date that is not known", "finds read dates differently", span);
    context.note(span, "not every find reads dates, so the time is given as a temporary file's");
    // No file is newer than itself.
    const isUnseen = operandsOf("and", walk.search.where).some(
      (other) => other.span === span && "stamp" in other && other.stamp === "modified",
    );
    return datedFile(context, `moment ${key}`, touch, isUnseen);
  };
  const newer = newerPrimary(context, stamp);
  if (newer && !context.isFragment) return primary(newer, reference());
  const { kind, word } = value?.() ?? {
    kind: "time",
    word: factBefore(context, "mtime", reference(), span),
  };
  return compareByStat(walk, stamp, kind, kind === "time" ? "-gt" : syntax("\\>"), word, span);
}

const touchAt =
  (stamp: Word, isUtc: boolean): Threshold["touch"] =>
  (file) => {
    const touch = command("touch", "-t", stamp, file);
    return orExit(isUtc ? inUtc(touch) : touch);
  };

/** Prints the time some seconds ago as `touch -t` reads it, in UTC. */
function stampAgo(context: Context, seconds: Amount, ago: Word, span: Span): Statement {
  const format = "+%Y%m%d%H%M.%S";
  if (typeof seconds !== "number" || seconds > DAY)
    return formatSeconds(context, ago, format, span, inUtc);
  // A zone that far west of Greenwich shows the time that it was then.
  const zone = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map(
    (part) => String(part).padStart(2, "0"),
  );
  return withVariable("TZ", `AGO${zone.join(":")}`, command("date", format));
}

export function within(walk: Walk, { stamp, seconds, span }: NodeOf<"within">): Operand {
  const { context } = walk;
  const letter = STAMP_LETTERS[stamp];
  context.requirePosix("a test of time", span);
  if (isNative(context, stamp)) {
    const under = (unit: string, per: number, suffix = ""): Operand => {
      context.note(
        span,
        `an age is tested by -${letter}${unit} -N, the only form that every find rounds alike`,
      );
      return primary(`-${letter}${unit}`, concat("-", amountWord(context, seconds, per), suffix));
    };
    const mayBeZero =
      typeof seconds === "number"
        ? seconds === 0
        : seconds.offset <= 0 && seconds.value.kind === "parameter";
    const hasMinutes = context.has(stamp === "accessed" || stamp === "changed" ? "-amin" : "-mmin");
    if (isMultiple(seconds, DAY) && (!mayBeZero || context.has("-mtime -0") || !hasMinutes))
      return under("time", DAY);
    if (isMultiple(seconds, 60) && hasMinutes) return under("min", 60);
    if (context.has("-mtime units")) return under("time", 1, "s");
    if (context.has("-newermt relative"))
      return primary(`-newer${letter}t`, concat(amountWord(context, seconds), " seconds ago"));
  }
  const ago = arithmetic`${now("%s")} - ${amountWord(context, seconds)}`;
  return newerThan(
    walk,
    stamp,
    keyOf(ago),
    {
      touch: (file) => touchAt(output(stampAgo(context, seconds, ago, span)), true)(file),
      value: () => ({ kind: "time", word: once(context, "limit", ago) }),
    },
    span,
  );
}

export function since(walk: Walk, { stamp, moment, span }: NodeOf<"since">): Operand {
  const { context } = walk;
  context.requirePosix("a test of time", span);
  const newerAt = (date: string): Operand => {
    context.note(span, "find asks only for newer times, so it is given the second before");
    return primary(`-newer${STAMP_LETTERS[stamp]}t`, date);
  };
  if (moment.kind === "calendar") {
    const before = secondBefore(moment);
    const [text, isUtc, year] = [
      calendarText(before),
      moment.offsetMinutes !== undefined,
      before.getUTCFullYear(),
    ];
    const readsYear = context.has(year > 1970 && year < 2038 ? "-newermt" : "-newermt any year");
    if (readsYear && (!isUtc || context.has("-newermt zone")) && isNative(context, stamp))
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
      { touch: (file) => touchBeforeParameter(context, moment, file) },
      span,
    );
  }
  const eve = moment.daysAgo + 1;
  if (context.has("-newermt relative") && isNative(context, stamp) && eve >= 0) {
    return newerAt(`${["today", "yesterday"][eve] ?? `${eve} days ago`} 23:59:59`);
  }
  const onEve = (format: string): Expansion =>
    output(formatSeconds(context, noonSeconds(eve), format, span));
  // With no arithmetic on dates, today's midnight itself is the nearest that can be named.
  const isBare = eve === 1 && !context.dialect.hasOneOf("date -d", "date -r");
  return newerThan(
    walk,
    stamp,
    `eve ${eve}`,
    {
      touch: (file) =>
        touchAt(
          isBare
            ? [now("%Y%m%d"), "0000"]
            : concat(once(context, "eve", onEve("+%Y%m%d")), "2359.59"),
          false,
        )(file),
      value: () => ({
        kind: "local",
        word: concat(once(context, "eve", onEve("+%Y-%m-%d")), " 23:59:59"),
      }),
    },
    span,
  );
}

export function relativeAge(
  walk: Walk,
  { stamp, relation, file, span }: NodeOf<"relativeAge">,
): Operand {
  const { context } = walk;
  context.requirePosix("a test of time", span);
  const newer = newerPrimary(context, stamp);
  if (relation === "newer" && newer) return checked(newer, timeReference(walk, file));
  // `test` would look at what a link leads to.
  if (relation === "older" && stamp === "modified" && !walk.types.includes("link")) {
    const reference = scriptTimeReference(walk, file);
    const shell = ({ entry }: EntryScript): Statement => test(entry, "-ot", reference);
    testBeforeSteps(walk);
    context.note(span, "! -newer alone would take in files of the very same age");
    const isDirect = context.isPlain && context.has("mktemp") && survivesExec(reference);
    const direct = isDirect ? ["test", PLACEHOLDER, "-ot", reference] : undefined;
    return all([
      negate(checked("-newer", timeReference(walk, file))),
      emulate(walk, { construct: "`older than`", span, shell, direct }),
    ]);
  }
  const limit = factBefore(context, "mtime", pathWord(context, file), span);
  return compareByStat(walk, stamp, "time", relation === "newer" ? "-gt" : "-lt", limit, span);
}
