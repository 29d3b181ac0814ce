import type { FileType, Span } from "../../../grammar/ir/index.ts";
import { all, any, FALSE, negate, type Operand, primary, TRUE } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { emulate } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { isLink, TYPE_LETTERS } from "../helpers/stat.ts";
import { and, assign, command, not, or, type Statement, test } from "../sh/statements.ts";
import { output } from "../sh/words.ts";

function hasType(script: EntryScript, type: FileType): Statement {
  if (type === "link") return isLink(script);
  const mayBeLink = script.walk.types.includes("link");
  return and(test(`-${TYPE_LETTERS[type][1]}`, script.entry), mayBeLink && not(isLink(script)));
}

export function typeTest(walk: Walk, wanted: readonly FileType[]): Operand {
  const { context } = walk;
  const types = walk.types.filter((type) => wanted.includes(type));
  const others = walk.types.filter((type) => !wanted.includes(type));
  if (types.length === 0 || others.length === 0) return types.length === 0 ? FALSE : TRUE;
  if (others.length < types.length - 1 && context.has("posix"))
    return negate(typeTest(walk, others));
  const groups = context.has("-type list") ? [types] : types.map((type) => [type]);
  return any(
    groups.map((group) => ({
      ...primary("-type", group.map((type) => TYPE_LETTERS[type][0]).join(",")),
      shell: (script) => or(...group.map((type) => hasType(script, type))),
    })),
  );
}

export function empty(walk: Walk, span: Span): Operand {
  const directory = typeTest(walk, ["directory"]);
  if (walk.context.has("-empty")) {
    const isEmptyFile = (script: EntryScript): Statement =>
      and(hasType(script, "file"), not(test("-s", script.entry)));
    return { ...primary("-empty"), shell: directory === FALSE ? isEmptyFile : undefined };
  }
  const shell = (script: EntryScript): Statement => {
    const names = script.local("names");
    return and(
      assign(names.name, output(command("ls", "-Aq", [script.entry, "/"]))),
      test("-z", names),
    );
  };
  return any([
    all([typeTest(walk, ["file"]), primary("-size", "0c")]),
    directory === FALSE
      ? FALSE
      : all([directory, emulate(walk, { construct: "`empty`", span, shell })]),
  ]);
}
