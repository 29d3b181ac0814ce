// Entries that git or locate lists, with find to test them.
import {
  FILE_TYPES,
  isConstant,
  leavesOf,
  mindsStart,
  operandsOf,
  type Expression,
  type NodeOf,
  type Search,
} from "../../../grammar/ir/index.ts";
import { spellAction } from "../actions/index.ts";
import { type Context, Refusal } from "../context.ts";
import { candidateTest, narrowed } from "../find/command.ts";
import { all, batch, operandWords, TRUE } from "../find/operands.ts";
import { expressionOptions, findCommand, leadingOptions, onlyStarts } from "../find/options.ts";
import { overlap, prefixOf, type Start } from "../find/starts.ts";
import type { Walk } from "../find/walk.ts";
import { condition } from "../helpers/conditions.ts";
import { EntryScript } from "../helpers/entry-script.ts";
import { mayChangeFiles } from "../plan/effects.ts";
import { lowerCondition } from "../predicates/index.ts";
import {
  and,
  assign,
  caseOf,
  type Command,
  command,
  CONTINUE,
  exists,
  forEach,
  list,
  loopWhile,
  not,
  NOTHING,
  or,
  pipe,
  type Statement,
  test,
  withoutOutput,
} from "../sh/statements.ts";
import { nodesOf } from "../sh/tree.ts";
import {
  ARGUMENT_COUNT,
  ARGUMENTS,
  concat,
  keyOf,
  modified,
  outer,
  textOf,
  WILDCARD,
  type Word,
} from "../sh/words.ts";
import { locateCommand } from "./locate.ts";
import { eachBatch } from "./records.ts";
import { commandFor } from "./scripted.ts";

export const isListed = ({ git, locate }: Search): boolean => Boolean(git ?? locate);

/** Paths relative to the start path. */
function gitCommand(context: Context, { word }: Start, isTracked: boolean): Statement {
  const git = (...words: readonly Word[]): Command =>
    command("git", ...(textOf(word) === "." ? [] : ["-C", word]), ...words);
  // The pipeline would hide that git failed.
  if (!context.isPlain && !context.chose("everyStatus"))
    context.preconditions.set(keyOf(word), withoutOutput(git("rev-parse", "--show-toplevel")));
  return git("ls-files", ...(isTracked ? ["-z"] : ["-zco", "--exclude-standard"]), "--deduplicate");
}

/** git lists what is in its index, even below a directory that has become a link. */
function leavingLinked(script: EntryScript, start: Start): Statement {
  const { context, search } = script.walk;
  if (!search.git || search.follow === "links" || (context.isPlain && !mayChangeFiles(search)))
    return NOTHING;
  const above = script.local("dir");
  return list(
    assign(above.name, script.entry),
    loopWhile(
      list(assign(above.name, modified(above, "%/*")), test(above, "!=", prefixOf(start))),
      or(not(test("-L", above)), command("continue", "2")),
    ),
  );
}

/** The names that the test matches, if that is all it does and they hold no wildcard. */
function literalNames(test: Expression): string[] | undefined {
  const names = operandsOf("or", test).flatMap((node) =>
    node.kind === "glob" && node.subject === "name" && !node.ignoreCase
      ? node.globs.map(
          ([only, ...others]) =>
            only?.kind === "text" && others.length === 0 && !only.text.includes("/") && only.text,
        )
      : [false as const],
  );
  return names.length > 0 && names.every((name) => name !== false) ? names : undefined;
}

/** Leaves the loop's turn if the entry, or a directory between it and the start path, is skipped. */
function leavingSkipped(script: EntryScript, start: Start): Statement {
  const { walk, entry } = script;
  const { skip, git } = walk.search;
  if (isConstant(skip, false)) return NOTHING;
  const listed = script.local("listed");
  const isSkipped = condition(
    script,
    lowerCondition({ ...walk, depths: { min: 1, max: Infinity } }, skip),
  );
  script.metadata.mustBeFresh = true;
  const testing = list(
    script.metadata.reading(),
    script.prepared(),
    or(not(isSkipped), command("continue", "2")),
  );
  if (nodesOf(testing, false).some((node) => node === CONTINUE)) {
    const construct = `this \`skip\` with \`from ${git ? "git" : "locate"}\``;
    throw new Refusal(construct, "its test can fail on a directory above the entry", skip.span);
  }
  const isBelowStart = and(test(entry, "!=", prefixOf(start)), !git && test(entry, "!=", "/"));
  return list(
    assign(listed.name, entry),
    loopWhile(isBelowStart, testing, assign(entry.name, script.trimmed("%/*"))),
    assign(entry.name, listed),
  );
}

/** The listed paths under one start path that are still there, given to find to test and to write. */
function listedUnder(outerWalk: Walk, start: Start, record: NodeOf<"print">): Statement {
  const { context, search } = outerWalk;
  const { git } = search;
  const depths = { min: git ? 1 : 0, max: Infinity };
  const walk: Walk = { ...outerWalk, starts: [start], types: FILE_TYPES, depths };
  // The start path is a directory by now, so there is no link to follow.
  const follow = search.follow === "links" ? "links" : "nothing";
  const script = new EntryScript({ ...walk, search: { ...search, follow } }, true, false);
  const { entry } = script;
  const inner = narrowed(walk);
  const write = spellAction(inner, record).native?.() ?? batch(commandFor(inner, TRUE, [record]));
  const expression = all([
    candidateTest(walk, true, true),
    lowerCondition(inner, search.where),
    write,
  ]);
  const tests = operandWords(context, expression, "and");
  const followsReference = follow !== "links" && walk.options.has("-H");
  if (followsReference && search.types.includes("link")) {
    const construct = `a reference file with \`from ${git ? "git" : "locate"}\` on links`;
    throw new Refusal(construct, "find would follow both or neither", search.span);
  }
  const prefix = concat(prefixOf(start), "/");
  // As git gives it, a path holds just the names that `skip` looks at.
  const skipped =
    git && literalNames(search.skip)?.map((name) => [WILDCARD, `/${name}/`, WILDCARD]);
  const keep = list(
    command("shift"),
    skipped && caseOf(["/", entry, "/"], [skipped, CONTINUE]),
    git
      ? assign(entry.name, concat(prefix, entry))
      : caseOf([entry, "/"], [[concat(prefix, WILDCARD)], NOTHING], [[WILDCARD], CONTINUE]),
    or(exists(entry), CONTINUE),
    followsReference && or(not(test("-L", entry)), CONTINUE),
    leavingLinked(script, start),
    !skipped && leavingSkipped(script, start),
    command("set", "--", ARGUMENTS, entry),
  );
  const options = [
    ...leadingOptions(walk),
    ...(follow === "links" || followsReference ? ["-H"] : []),
  ];
  const find = findCommand(context, [
    ...options,
    ARGUMENTS,
    ...onlyStarts(context),
    ...expressionOptions(walk),
    ...tests,
  ]);
  script.postlude.push(or(test(ARGUMENT_COUNT, "-eq", "0"), find));
  return pipe(
    git ? gitCommand(context, start, git.tracked) : locateCommand(context, search, start),
    eachBatch(context, script.words(keep), ["-n500"]),
  );
}

/** Whether git can be asked about each start path in a loop, since no pattern has to spell it. */
export function sharesLoop(search: Search, starts: readonly Start[]): boolean {
  const isKnown = starts.every(({ literal }) => literal !== undefined && literal !== "/");
  const hasDepth = search.depth.min !== 0 || search.depth.max !== undefined;
  const isAlike =
    isKnown && !hasDepth && !search.childrenFirst && !leavesOf(search).some(mindsStart);
  return Boolean(search.git) && starts.length > 1 && isAlike && !overlap(starts);
}

/** The entries that git or locate lists, for one start path or for those that share a loop. */
export function listedEntries(walk: Walk, record: NodeOf<"print">): Statement {
  const { context, starts } = walk;
  const [only, ...others] = starts;
  if (only && others.length === 0) return listedUnder(walk, only, record);
  const word = outer(context.claim("start"));
  // No entry is the start path itself, so its name matters only in that it is not the root's.
  const listing = listedUnder(walk, { word, name: "." }, record);
  return forEach(
    word.name,
    listing,
    starts.map((start) => start.word),
  );
}
