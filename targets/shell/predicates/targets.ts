// Tests of what a link leads to, or a path names. `test` says no both to what is missing and to
// what may not be looked at, and only another program's message tells the two apart.
import { isBarePath, type NodeOf, operandsOf, type Span } from "../../../grammar/ir/index.ts";
import {
  all,
  any,
  execWords,
  FALSE,
  negate,
  type Operand,
  type Primary,
  primary,
  TRUE,
} from "../find/operands.ts";
import { followedStarts, type Walk } from "../find/walk.ts";
import { emulate, type Emulation, execScript } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { filledPath } from "../helpers/fields.ts";
import { TYPE_LETTERS } from "../helpers/stat.ts";
import { mayActOnNo, mayChangeFiles } from "../plan/effects.ts";
import {
  and,
  caseOf,
  command,
  exists,
  inC,
  list,
  not,
  NOTHING,
  or,
  pipe,
  redirect,
  type Statement,
  test,
} from "../sh/statements.ts";
import { loneVariable, output, PLACEHOLDER, WILDCARD, type Word } from "../sh/words.ts";
import { typeTest } from "./types.ts";

/** Reports the path and runs `denied`, if it may not be looked at. Only for one that `test -e` says no to. */
function ifDenied(path: Word, denied: Statement = NOTHING): Statement {
  const read = command("cat", ...(loneVariable(path) ? [] : ["--"]), path);
  const message = output(redirect(inC(read), "2>&", "1"));
  return caseOf(message, [[[WILDCARD, "denied"]], list(read, denied)]);
}

/** `holds`, but a failure where the path may not be looked at. */
function certainTest(
  walk: Walk,
  { construct, span }: Pick<Emulation, "construct" | "span">,
  pathOf: (script: EntryScript) => Word,
  holds: (path: Word) => Statement,
): Primary {
  const checking = (path: Word, denied?: Statement): Statement =>
    or(test("-e", path), ifDenied(path, denied));
  const isKnown = execScript(walk, (script) => checking(pathOf(script)));
  const shell = (script: EntryScript): Statement =>
    list(checking(pathOf(script), script.fail), holds(pathOf(script)));
  return emulate(walk, { construct, span, shell, answerable: primary(...isKnown) });
}

/** Asks `test` about what a link leads to. Links are few, so a process each is no burden. */
function testLink(walk: Walk, letter: string, construct: string, span: Span): Operand {
  walk.context.requirePosix(construct, span);
  return {
    ...primary(...execWords(["test", `-${letter}`, PLACEHOLDER])),
    shell: ({ entry }) => test(`-${letter}`, entry),
  };
}

export function broken(walk: Walk, node: NodeOf<"broken">): Operand {
  const { context, search } = walk;
  const { span } = node;
  const link = typeTest(walk, ["link"]);
  if (search.follow === "links" || link === FALSE) return link;
  // A link whose target may not be looked at fails `-xtype l`, but passes `! test -e`.
  const isRequired = operandsOf("and", search.where).includes(node);
  const isHarmless = context.isPlain && !mayChangeFiles(search);
  if (context.has("-xtype") && (isRequired || isHarmless)) {
    if (context.isPlain) return all([link, primary("-xtype", "l")]);
    context.note(span, "-xtype fails on a loop of links, so a second find looks for that first");
    const isLoop = execScript(walk, ({ entry }) =>
      pipe(command("find", entry, "-printf", "%Y"), command("grep", "-q", "L")),
    );
    return all([
      link,
      negate(primary("-readable")),
      any([primary(...isLoop), primary("-xtype", "l")]),
    ]);
  }
  if (isHarmless) return all([link, negate(testLink(walk, "e", "`broken`", span))]);
  const isKnown = execScript(walk, ({ entry }) => or(test("-e", entry), ifDenied(entry)));
  const dangles = emulate(walk, {
    construct: "`broken`",
    span,
    answerable: primary(...isKnown),
    shell: (script) => and(not(test("-e", script.entry)), ifDenied(script.entry, script.fail)),
  });
  return all([link, dangles]);
}

export function existence(walk: Walk, node: NodeOf<"exists">): Operand {
  const emulation = { construct: "`exists`", span: node.span };
  const pathOf = (script: EntryScript): Word => filledPath(script, node.path);
  const [first, second] = node.path.template;
  const isInside =
    !node.path.home && isBarePath(first) && typeof second === "string" && second.startsWith("/");
  const test = mayActOnNo(walk.search, node)
    ? certainTest(walk, emulation, pathOf, exists)
    : emulate(walk, { ...emulation, shell: (script) => exists(pathOf(script)) });
  // Nothing is inside a file, so most entries are spared the process.
  return all([isInside ? negate(typeTest(walk, ["file"])) : TRUE, test]);
}

export function leadsTo(walk: Walk, node: NodeOf<"leadsTo">): Operand {
  const { types, span } = node;
  const real = types.filter((type) => type !== "link");
  if (walk.search.follow === "links") return typeTest(walk, real);
  const link = typeTest(walk, ["link"]);
  if (mayActOnNo(walk.search, node) && link !== FALSE && real.length > 0) {
    const hasType = (path: Word): Statement =>
      or(...real.map((type) => test(`-${TYPE_LETTERS[type][1]}`, path)));
    const target = certainTest(
      walk,
      { construct: "`leads to`", span },
      ({ entry }) => entry,
      hasType,
    );
    return any([typeTest(walk, real), all([link, target])]);
  }
  if (walk.context.isPlain && walk.context.has("-xtype") && followedStarts(walk).length === 0)
    return real.length > 0
      ? primary("-xtype", real.map((type) => TYPE_LETTERS[type][0]).join(","))
      : FALSE;
  const tests = real.map((type) => testLink(walk, TYPE_LETTERS[type][1], "`leads to`", span));
  return any([typeTest(walk, real), all([link, any(tests)])]);
}
