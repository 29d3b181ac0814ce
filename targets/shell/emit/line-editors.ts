// In plain output, sed can cut a field out of a line that holds a path.
import { type FieldName, literalOf, type NodeOf } from "../../../grammar/ir/index.ts";
import type { Walk } from "../find/walk.ts";
import { hasPlainParents } from "../helpers/fields.ts";
import { command, type Statement } from "../sh/statements.ts";

const NAME = "s|.*/||";

const SCRIPTS: Partial<Record<FieldName, string>> = {
  name: NAME,
  parent: "s|/[^/]*$||",
  stem: `${NAME};s/\\(.\\)\\.[^.]*$/\\1/`,
  ext: `${NAME};s/..*\\.//;t;s/.*//`,
};

/** The sed that turns paths into what the step prints, if that is one such field and some text. */
export function lineEditor(
  walk: Walk,
  { template, terminator }: NodeOf<"print">,
): Statement | undefined {
  const [field, ...others] = template.filter((part) => typeof part !== "string");
  if (
    field?.kind !== "field" ||
    others.length > 0 ||
    field.width !== undefined ||
    terminator !== "\n"
  )
    return undefined;
  const at = template.indexOf(field);
  const [before, after] = [template.slice(0, at), template.slice(at + 1)].map((parts) =>
    (literalOf(parts) ?? "").replace(/[\\&|]/g, "\\$&"),
  );
  const hasText = template.length > 1;
  const isFromHere = walk.starts.every(({ literal }) => literal === ".");
  const script = field.name === "relative" && isFromHere ? "s|^\\./||" : SCRIPTS[field.name];
  const isExact = hasPlainParents(walk, (start) => start.includes("/") && !start.endsWith(".."));
  if (
    !script ||
    !isExact ||
    /[\n\0]/.test(`${before}${after}`) ||
    (hasText && field.name === "ext")
  )
    return undefined;
  // BSD's sed reads all that follows `t` as a label.
  const scripts = `${script}${hasText ? `;s|.*|${before}&${after}|` : ""}`.split(/(?<=;t);/);
  return command(
    "sed",
    ...(scripts.length > 1 ? scripts.flatMap((part) => ["-e", part]) : scripts),
  );
}
