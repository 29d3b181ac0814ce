import type { Expression, Glob, NodeOf } from "../../../grammar/ir/index.ts";
import { Refusal } from "../context.ts";
import { all, any, negate, type Operand, primary, TRUE } from "../find/operands.ts";
import { prefixOf } from "../find/starts.ts";
import { distinctStarts, hasSlashes, isStart, type Walk } from "../find/walk.ts";
import { emulate, given, withoutShell } from "../helpers/conditions.ts";
import { AWK, BASIC, EXTENDED, type Flavour, regexWord } from "../patterns/regex-printer.ts";
import {
  ANYTHING,
  caselessTree,
  choice,
  forSearching,
  globsOf,
  hasOtherLetters,
  literal,
  mindsLocale,
  NOT_SLASH,
  repeat,
  sequence,
  someNode,
  type Tree,
  wholeMatches,
  withinName,
} from "../patterns/regex-trees.ts";
import { assign, type Command, command, inC } from "../sh/statements.ts";
import { concat, keyOf, PLACEHOLDER, program, rule, textOf, type Word } from "../sh/words.ts";
import { belowStartTest, crossingTest, type Matching } from "./names.ts";

type Subject = NodeOf<"matches">["subject"];

/** A few globs read better than a regex, and many still run faster than awk. */
const FEW_GLOBS = 4;
const MANY_GLOBS = 24;

/** What stands in a path before the subject. */
function lead(walk: Walk, subject: Subject): Tree {
  if (subject === "wholepath") return sequence();
  if (subject === "name" && hasSlashes(walk)) return sequence(ANYTHING, literal("/"));
  if (subject === "name") return repeat(sequence(ANYTHING, literal("/")), 0, 1);
  const prefixes = distinctStarts(walk).map((start): Tree => {
    const word = prefixOf(start);
    const text = textOf(word);
    return text === undefined
      ? sequence({ kind: "value", word }, literal("/"))
      : literal(`${text}/`);
  });
  return choice(prefixes);
}

function findFlavour({ context }: Walk): Flavour | undefined {
  if (context.has("-regextype") || context.has("-E")) return EXTENDED;
  return context.has("-regex basic") ? { ...BASIC, hasChoice: true } : undefined;
}

function nativeTest(
  { walk, ignoreCase, span }: Matching,
  subject: Subject,
  tree: Tree,
): Operand | undefined {
  const { context } = walk;
  const flavour = findFlavour(walk);
  const isName = subject === "name";
  const wholes =
    flavour &&
    wholeMatches(isName ? withinName(tree) : tree, isName ? repeat(NOT_SLASH) : ANYTHING);
  if (
    !flavour ||
    !wholes ||
    (ignoreCase && !flavour.isExtended && someNode(tree, ({ kind }) => kind === "value"))
  )
    return undefined;
  const foldsItself = ignoreCase && flavour.isExtended && !hasOtherLetters(tree);
  const body = ignoreCase && !foldsItself ? caselessTree(choice(wholes)) : choice(wholes);
  if (!context.isPlain || mindsLocale(body)) context.need("bytes");
  context.note(span, "-regex must match the whole path");
  if (flavour.isExtended) walk.options.add(context.has("-E") ? "-E" : "-regextype");
  const test = primary(
    foldsItself ? "-iregex" : "-regex",
    regexWord(context, sequence(lead(walk, subject), body), flavour, span),
  );
  const meetsRoot =
    subject === "path" &&
    walk.starts.some(({ literal }) => literal === "/" || literal === undefined);
  return meetsRoot ? all([test, negate(isStart(walk))]) : test;
}

/** The regex as awk reads it: between slashes, or from the environment if it is not all known. */
function awkRegex({ walk: { context }, span }: Matching, tree: Tree): Word {
  const word = regexWord(context, tree, AWK, span);
  if (textOf(word) !== undefined || context.isFragment) return concat("/", word, "/");
  const { name } = context.define(`regex ${keyOf(word)}`, "regex", (own) => assign(own.name, word));
  context.check({ kind: "export", names: [name] });
  return `ENVIRON["${name}"]`;
}

/** The regex for a whole path whose subject matches, as a search finds it. */
function onWholePath(
  { walk, ignoreCase }: Matching,
  subject: Subject,
  tree: Tree,
): Tree | undefined {
  const isName = subject === "name";
  const wholes = wholeMatches(
    isName ? withinName(tree) : tree,
    isName ? repeat(NOT_SLASH) : ANYTHING,
  );
  const before =
    isName && hasSlashes(walk) ? literal("/") : sequence({ kind: "start" }, lead(walk, subject));
  return (
    wholes &&
    sequence(before, ignoreCase ? caselessTree(choice(wholes)) : choice(wholes), { kind: "end" })
  );
}

function awkTest(matching: Matching, subject: Subject, written: Tree): Operand {
  const { walk, ignoreCase, span } = matching;
  const tree = onWholePath(matching, subject, written);
  if (!tree)
    throw new Refusal(
      "this regex",
      "not every awk reads ^ or $ inside a repeat, or in the middle",
      span,
    );
  const regex = awkRegex(matching, tree);
  const lowers = ignoreCase && someNode(written, ({ kind }) => kind === "value");
  const holding = (path: string, operator = "~"): Word =>
    lowers
      ? concat(`tolower(${path}) ${operator} tolower(`, regex, ")")
      : concat(`${path} ${operator} `, regex);
  const awk = (statement: Word): Command => {
    const known = textOf(statement);
    const text = known ? program(rule("BEGIN", known)) : concat("BEGIN { ", statement, " }");
    return inC(command("awk", text));
  };
  const one = awk(concat("exit ", holding("ARGV[1]", "!~")));
  const each = (negated = false): Command =>
    awk(
      concat(
        "while (++i < ARGC) if (",
        holding("ARGV[i]", negated ? "!~" : "~"),
        ") print ARGV[i]",
      ),
    );
  const test = emulate(walk, {
    construct: "a regex",
    span,
    forks: true,
    shell: ({ entry }) => given(one, entry),
    direct: withoutShell(one)?.concat([PLACEHOLDER]),
    lister: ({ negated, terminator }) =>
      terminator === "\n" ? { command: each(negated), failsOnNone: false } : undefined,
  });
  return subject === "path" ? all([negate(isStart(walk)), test]) : test;
}

/** find's own `-regex` if it has one, or else awk, after the cheap test that `loosely` gives. */
export function wholeRegexTest(
  matching: Matching,
  subject: Subject,
  tree: Tree,
  loosely: () => Operand = () => TRUE,
): Operand {
  return nativeTest(matching, subject, tree) ?? all([loosely(), awkTest(matching, subject, tree)]);
}

/** Patterns that say what the regex does, if a few can. */
function asGlobs(walk: Walk, { subject, regex }: NodeOf<"matches">): Glob[] | undefined {
  const tree = forSearching(regex.tree);
  const wholes = wholeMatches(tree, ANYTHING);
  const hasSlash =
    subject === "name" && someNode(tree, (node) => node.kind === "text" && node.text.includes("/"));
  const most = findFlavour(walk) || walk.context.isPlain ? FEW_GLOBS : MANY_GLOBS;
  return wholes && !hasSlash ? globsOf(choice(wholes), most) : undefined;
}

export function regexTest(walk: Walk, node: NodeOf<"matches">): Operand {
  const { subject, regex, span } = node;
  const matching = { walk, ignoreCase: regex.ignoreCase, span };
  const globs = asGlobs(walk, node);
  if (!globs) return wholeRegexTest(matching, subject, forSearching(regex.tree));
  walk.context.note(span, "the regex is as simple as a pattern, which every find reads alike");
  return any(
    globs.map((glob) =>
      subject === "path"
        ? belowStartTest(matching, glob)
        : crossingTest(matching, subject === "name" ? "name" : "path", glob),
    ),
  );
}

/** A grep that keeps the lines of paths which pass the test, if find would need awk for it. */
export function lineFilter(walk: Walk, expression: Expression): Command | undefined {
  const node = expression.kind === "not" ? expression.operand : expression;
  if (node.kind !== "matches" || findFlavour(walk) || asGlobs(walk, node)) return undefined;
  const { subject, regex, span } = node;
  const tree = forSearching(regex.tree);
  const whole = onWholePath({ walk, ignoreCase: regex.ignoreCase, span }, subject, tree);
  if (!whole || walk.starts.some(({ literal }) => literal === undefined || literal === "/"))
    return undefined;
  const pattern = regexWord(walk.context, whole, { ...EXTENDED, isForLines: true }, span);
  const grep = command("grep", node === expression ? "-E" : "-vE", pattern);
  return mindsLocale(tree) ? inC(grep) : grep;
}
