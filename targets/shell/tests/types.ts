import type { FileType, NodeOf, Span } from "../../../grammar/ir/index.ts";
import { emulate } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { followOption, following } from "../script/facts.ts";
import {
  all,
  any,
  execWords,
  FALSE,
  negate,
  type Operand,
  primary,
  TRUE,
} from "../syntax/operands.ts";
import { PLACEHOLDER } from "../syntax/words.ts";
import type { Walk } from "../walk.ts";

/** find's letter for each type, and `test`'s. */
export const TYPE_LETTERS: Readonly<Record<FileType, readonly [find: string, test: string]>> = {
  file: ["f", "f"],
  directory: ["d", "d"],
  link: ["l", "L"],
  pipe: ["p", "p"],
  socket: ["s", "S"],
  block: ["b", "b"],
  character: ["c", "c"],
};

/** Whether find saw the script's entry as a link. */
export function isLink(script: EntryScript): string {
  if (!script.walk.types.includes("link")) return "false";
  const test = `[ -L ${script.path} ]`;
  return following(script.walk) === "never"
    ? test
    : `{ [ -z "${followOption(script).trim()}" ] && ${test}; }`;
}

function hasType(script: EntryScript, type: FileType): string {
  if (type === "link") return isLink(script);
  const test = `[ -${TYPE_LETTERS[type][1]} ${script.path} ]`;
  return script.walk.types.includes("link") ? `{ ${test} && ! ${isLink(script)}; }` : test;
}

export function typeTest(walk: Walk, wanted: readonly FileType[]): Operand {
  const { unit } = walk;
  const types = walk.types.filter((type) => wanted.includes(type));
  const others = walk.types.filter((type) => !wanted.includes(type));
  if (types.length === 0 || others.length === 0) return types.length === 0 ? FALSE : TRUE;
  if (others.length < types.length - 1 && unit.has("posix")) return negate(typeTest(walk, others));
  const groups = unit.has("-type list") ? [types] : types.map((type) => [type]);
  return any(
    groups.map((group) => ({
      ...primary("-type", group.map((type) => TYPE_LETTERS[type][0]).join(",")),
      shell: (script) => {
        const tests = group.map((type) => hasType(script, type));
        return tests.length > 1 ? `{ ${tests.join(" || ")}; }` : tests.join("");
      },
    })),
  );
}

/** Asks `test` about what a link leads to. Links are few, so a process each is no burden. */
function testLink(walk: Walk, letter: string, construct: string, span: Span): Operand {
  walk.unit.requirePosix(construct, span);
  return {
    ...primary(...execWords(["test", `-${letter}`, PLACEHOLDER])),
    shell: ({ path }) => `[ -${letter} ${path} ]`,
  };
}

export function broken(walk: Walk, span: Span): Operand {
  const link = typeTest(walk, ["link"]);
  if (walk.search.follow === "links" || link === FALSE) return link;
  walk.unit.note(
    span,
    "`test -e` finds broken links: -xtype l is GNU's alone, and fails on a link to itself",
  );
  return all([link, negate(testLink(walk, "e", "`broken`", span))]);
}

export function leadsTo(walk: Walk, { types, span }: NodeOf<"leadsTo">): Operand {
  const real = types.filter((type) => type !== "link");
  if (walk.search.follow === "links") return typeTest(walk, real);
  const tests = real.map((type) => testLink(walk, TYPE_LETTERS[type][1], "`leads to`", span));
  return any([typeTest(walk, real), all([typeTest(walk, ["link"]), any(tests)])]);
}

export function empty(walk: Walk, span: Span): Operand {
  if (walk.unit.has("-empty")) return primary("-empty");
  const directory = typeTest(walk, ["directory"]);
  const shell = ({ path }: EntryScript): string =>
    `{ names=$(ls -Aq ${path}/) && [ -z "$names" ]; }`;
  return any([
    all([typeTest(walk, ["file"]), primary("-size", "0c")]),
    directory === FALSE
      ? FALSE
      : all([directory, emulate(walk, { construct: "`empty`", span, shell })]),
  ]);
}
