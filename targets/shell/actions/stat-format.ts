import { type Field, type FieldName, isField, type Template } from "../../../grammar/ir/index.ts";
import { survivesExec } from "../find/operands.ts";
import { markFor, type Walk } from "../find/walk.ts";
import { plainFact } from "../helpers/fields.ts";
import { failingPipe } from "../helpers/narrowing.ts";
import {
  DEFAULT_TIME,
  FACTS,
  following,
  hasStat,
  IS_GNU_STAT,
  STAMP_LETTERS,
  type StatFlavour,
  statOptions,
  TYPE_LETTERS,
} from "../helpers/stat.ts";
import { and, command, inC, list, type Statement } from "../sh/statements.ts";
import { ARGUMENTS } from "../sh/words.ts";

/** BSD's stat has no directive for the mode without leading zeros, so they are marked for sed to remove. */
function bsdMode(walk: Walk, width: number | undefined): string | undefined {
  if (width !== undefined) return undefined;
  return walk.context.isPlain ? "%.0Mp%03Lp" : `${markFor(walk)}0${FACTS.bits[1]}`;
}

/** GNU's stat writes a time in one form only, so another format must be the start of that. */
function leadingLength(format: string): number | undefined {
  const spelled = format.replace("%F", "%Y-%m-%d").replace("%T", "%H:%M:%S").replace("%R", "%H:%M");
  // Only the year is longer than its directive.
  return /%.$/.test(spelled) && DEFAULT_TIME.startsWith(spelled) ? spelled.length + 2 : undefined;
}

function directiveFor(walk: Walk, field: Field, flavour: StatFlavour): string | undefined {
  const { name, format = DEFAULT_TIME, width, human } = field;
  const { types } = walk;
  if (name === "modified" || name === "accessed" || name === "changed") {
    const letter = STAMP_LETTERS[name];
    if (format === "%s") return FACTS[`${letter}time`][flavour];
    const local = FACTS[`${letter}local`][flavour];
    if (flavour === 1) return /^([^%]|%[YymdHMSFTR])+$/.test(format) ? local : undefined;
    const length = leadingLength(format);
    return length === undefined ? undefined : local.replace("19", String(length));
  }
  if (name === "type" && width === undefined)
    return types.length === 1 && types[0] ? TYPE_LETTERS[types[0]][0] : undefined;
  if (name === "mode" && flavour === 1) return bsdMode(walk, width);
  const fact = human ? undefined : plainFact(name);
  // For an id with no name, stat does not write the bare number.
  const accounts = walk.context.isPlain && {
    owner: FACTS.user_name[flavour],
    group: FACTS.group_name[flavour],
  };
  const own: Partial<Record<FieldName, string>> = {
    path: flavour === 0 ? "%n" : "%N",
    mode: "%a",
    ...accounts,
  };
  return (fact ? FACTS[fact][flavour] : own[name])?.replace("%", `%${width ?? ""}`);
}

function statFor(walk: Walk, template: Template, flavour: StatFlavour): Statement | undefined {
  const fields = template.filter(isField);
  const stripsZeros =
    flavour === 1 && !walk.context.isPlain && fields.some(({ name }) => name === "mode");
  const pieces = template.map((part) => {
    if (typeof part !== "string")
      return part.kind === "field" ? directiveFor(walk, part, flavour) : undefined;
    return /[\n\0\\]/.test(part) || (stripsZeros && part.includes("/"))
      ? undefined
      : part.replaceAll("%", "%%");
  });
  // BSD's stat adds no newline to a path that ends in one.
  const endsInPath = template.at(-1) === fields.at(-1) && fields.at(-1)?.name === "path";
  const ending = flavour === 1 && endsInPath && !walk.context.isPlain ? "%n" : "";
  const times = fields.flatMap(({ name, format = DEFAULT_TIME }) =>
    name in STAMP_LETTERS && format !== "%s" ? [format] : [],
  );
  const options = statOptions(flavour, pieces.join("") + ending, times[0]);
  if (
    pieces.includes(undefined) ||
    (flavour === 1 && new Set(times).size > 1) ||
    !options.every(survivesExec)
  )
    return undefined;
  const stat = command(
    "stat",
    ...(following(walk) === "always" ? ["-L"] : []),
    ...options,
    ARGUMENTS,
  );
  return stripsZeros
    ? failingPipe(stat, inC(command("sed", `s|${markFor(walk)}0\\{1,4\\}||g`)))
    : stat;
}

/** One stat for all of a script's arguments, when its own format can say the whole line. */
export function statBatch(walk: Walk, template: Template): Statement | undefined {
  const { context } = walk;
  if (!hasStat(context) || following(walk) === "sometimes") return undefined;
  const [gnu, bsd] = [statFor(walk, template, 0), statFor(walk, template, 1)];
  if (context.has("stat -c") || context.has("stat -f")) return context.has("stat -c") ? gnu : bsd;
  return gnu?.kind === "command" && bsd
    ? list(and(IS_GNU_STAT, command("exec", ...gnu.words)), bsd)
    : undefined;
}
