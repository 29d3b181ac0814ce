import { type Field, isField, type Template } from "../../grammar/ir/index.ts";
import { has, type Dialect, type SystemName } from "../../targets/dialects/index.ts";
import { DIRECTIVES } from "../reader/tools/stat.ts";
import { eitherStat } from "./tools/scripts.ts";

/** `%T@`: GNU find follows the seconds with ten digits, the last of them always 0. */
const EPOCH = "%s.%N0";
/** GNU's stat prints a time in one form, which a precision cuts to any of these. */
const CUT_TIMES = ["%Y", "%Y-%m", "%Y-%m-%d", "%Y-%m-%d %H", "%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S"];
const NUMERIC_TIME = /^(?:%[YmdHMS]|[-:/+_T ])+$/;

/** The directive for a field, or for a time the one for its seconds. */
const directiveFor = ({ name, format }: Field) =>
  DIRECTIVES.find(({ field }) => field?.name === name && field.format === (format && "%s"));

function gnuDirective(field: Field, systems: readonly SystemName[]): string | undefined {
  const { format } = field;
  const letter = directiveFor(field)?.gnu;
  if (!letter || !format || format === "%s") return letter;
  if (format === EPOCH)
    return systems.every((system) => has(system, "stat %.9Y")) ? `.9${letter}0` : undefined;
  return CUT_TIMES.includes(format) ? `.${format.length + 2}${letter.toLowerCase()}` : undefined;
}

function bsdDirective(field: Field): string | undefined {
  const { format } = field;
  const letter = directiveFor(field)?.bsd;
  if (!letter || !format || format === "%s") return letter;
  return format === EPOCH ? `F${letter}0` : NUMERIC_TIME.test(format) ? `S${letter}` : undefined;
}

function formatOf(
  template: Template,
  directive: (field: Field) => string | undefined,
): string | undefined {
  const parts = template.map((part) => {
    if (typeof part === "string") return /^[\w\t :,;|=/+-]*$/.test(part) ? part : undefined;
    // The stats differ in what they print for an owner with no name.
    if (part.kind !== "field" || part.width || /^(?:owner|group)$/.test(part.name))
      return undefined;
    const letters = directive(part);
    return letters && `%${letters}`;
  });
  return parts.includes(undefined) ? undefined : parts.join("");
}

function bsdOptions(template: Template): string[] | undefined {
  const format = formatOf(template, bsdDirective);
  const times = template.map((part) => (isField(part) && part.format) || "");
  const [time, ...others] = new Set(times.filter((format) => NUMERIC_TIME.test(format)));
  if (!format || others.length > 0) return undefined;
  // BSD's stat adds no newline to a name that ends in one.
  return [...(time ? ["-t", time] : []), "-f", format.replace(/%N$/, "%N%n")];
}

/** A command that prints the template as a line for each path after it, if stat alone can. */
export function statCall(template: Template, target: Dialect): string[] | undefined {
  const likeGnu = target.systems.filter((system) => has(system, "stat -c"));
  const gnu = formatOf(template, (field) => gnuDirective(field, likeGnu));
  const bsd = bsdOptions(template);
  if (target.has("stat -c")) return gnu ? ["stat", "-c", gnu] : undefined;
  if (target.has("stat -f")) return bsd && ["stat", ...bsd];
  if (!gnu || !bsd || !target.hasOneOf("stat -c", "stat -f")) return undefined;
  return ["sh", "-c", eitherStat(["stat", "-c", gnu], ["stat", ...bsd]), "sh"];
}
