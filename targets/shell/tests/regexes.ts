import type { NodeOf } from "../../../grammar/ir/index.ts";
import { AWK, BASIC, EXTENDED, type Flavour, regexWord } from "../patterns/regex-printer.ts";
import {
  anchoredBranches,
  ANYTHING,
  caselessTree,
  choice,
  forSearching,
  globsOf,
  hasOtherLetters,
  literal,
  NOT_SLASH,
  repeat,
  sequence,
  someNode,
  type Tree,
  wholeMatches,
  withinName,
} from "../patterns/regex-trees.ts";
import { emulate } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { prefixOf } from "../starts.ts";
import { all, any, negate, type Operand, primary, survivesExec, TRUE } from "../syntax/operands.ts";
import { assignment, concat, PLACEHOLDER, quote, textOf, type Word } from "../syntax/words.ts";
import { Refusal } from "../unit.ts";
import { distinctStarts, isStart, type Walk } from "../walk.ts";
import { belowStartTest, crossingTest, type Matching } from "./names.ts";

type Subject = NodeOf<"matches">["subject"];

/** A few globs read better than a regex, and many still run faster than awk. */
const FEW_GLOBS = 4;
const MANY_GLOBS = 24;

/** What stands in a path before the subject. */
function lead(walk: Walk, subject: Subject): Tree {
  if (subject === "wholepath") return sequence();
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

function findFlavour({ unit }: Walk): Flavour | undefined {
  if (unit.has("-regextype") || unit.has("-E")) return EXTENDED;
  return unit.has("-regex basic") ? { ...BASIC, hasChoice: true } : undefined;
}

function nativeTest(
  { walk, ignoreCase, span }: Matching,
  subject: Subject,
  tree: Tree,
): Operand | undefined {
  const { unit } = walk;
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
  unit.choose("bytes");
  unit.note(
    span,
    "-regex must match the whole path, and LC_ALL=C lets it match names that are not UTF-8",
  );
  if (flavour.isExtended) walk.options.add(unit.has("-E") ? "-E" : "-regextype");
  const test = primary(
    foldsItself ? "-iregex" : "-regex",
    regexWord(unit, sequence(lead(walk, subject), body), flavour, span),
  );
  const mayBeRoot =
    subject === "path" &&
    walk.starts.some(({ literal }) => literal === "/" || literal === undefined);
  return mayBeRoot ? all([test, negate(isStart(walk))]) : test;
}

/** The regex as awk reads it: between slashes, or from the environment if it is not all known. */
function awkRegex({ walk: { unit }, span }: Matching, tree: Tree): Word {
  const word = regexWord(unit, tree, AWK, span);
  if (textOf(word) !== undefined || unit.isFragment) return concat("/", word, "/");
  const variable = unit.share(
    unit.define(`regex ${quote(word)}`, "regex", (name) => [assignment(name, word)]),
  );
  return `ENVIRON["${variable.code.slice(1)}"]`;
}

function awkTest(matching: Matching, subject: Subject, written: Tree): Operand {
  const { walk, ignoreCase, span } = matching;
  if (!wholeMatches(written, ANYTHING)) {
    throw new Refusal(
      "this regex",
      "not every awk reads ^ or $ inside a repeat, or in the middle",
      span,
    );
  }
  const lowers = ignoreCase && someNode(written, ({ kind }) => kind === "value");
  const tree = choice(anchoredBranches(written).map((items) => sequence(...items)));
  const regex = awkRegex(matching, ignoreCase ? caselessTree(tree) : tree);
  const isRootless = walk.starts.every(({ literal }) => literal !== undefined && literal !== "/");
  const cut =
    subject === "name"
      ? isRootless
        ? "/.*\\//"
        : undefined
      : subject === "path"
        ? awkRegex(matching, sequence({ kind: "start" }, lead(walk, subject)))
        : undefined;
  const trim = cut
    ? concat("sub(", cut, ', "", text); ')
    : subject === "name"
      ? 'if (text != "/") sub(/.*\\//, "", text); '
      : "";
  const matches = lowers
    ? concat("tolower(text) ~ tolower(", regex, ")")
    : concat("text ~ ", regex);
  const one = ["awk", concat("BEGIN { text = ARGV[1]; ", trim, "exit !(", matches, ") }")];
  const each = (negated: boolean): Word[] => [
    "awk",
    concat(
      "BEGIN { for (i = 1; i < ARGC; i++) { text = ARGV[i]; ",
      trim,
      `if (${negated ? "!(" : ""}`,
      matches,
      `${negated ? ")" : ""}) print ARGV[i] } }`,
    ),
  ];
  const plain = (words: Word[]): Word[] | undefined =>
    words.every(survivesExec) ? ["env", "LC_ALL=C", ...words] : undefined;
  const shell = (script: EntryScript): string =>
    `LC_ALL=C ${script.command(...one, [script.entry])}`;
  const test = emulate(walk, {
    construct: "a regex",
    span,
    forks: true,
    shell,
    sieve: (script) => ({ lister: script.command(...each(false)), test: shell(script) }),
    direct: () => plain(one)?.concat([PLACEHOLDER]),
    lister: (negated) => plain(each(negated)),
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

export function regexTest(walk: Walk, { subject, regex, span }: NodeOf<"matches">): Operand {
  const matching = { walk, ignoreCase: regex.ignoreCase, span };
  const tree = forSearching(regex.tree);
  const wholes = wholeMatches(tree, ANYTHING);
  const globs = wholes && globsOf(choice(wholes), findFlavour(walk) ? FEW_GLOBS : MANY_GLOBS);
  const hasSlash =
    subject === "name" && someNode(tree, (node) => node.kind === "text" && node.text.includes("/"));
  if (!globs || hasSlash) return wholeRegexTest(matching, subject, tree);
  walk.unit.note(span, "the regex is as simple as a pattern, which every find reads alike");
  return any(
    globs.map((glob) =>
      subject === "path"
        ? belowStartTest(matching, glob)
        : crossingTest(matching, subject === "name" ? "name" : "path", glob),
    ),
  );
}
