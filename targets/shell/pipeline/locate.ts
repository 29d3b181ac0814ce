import {
  type Expression,
  FILE_TYPES,
  isConstant,
  type NodeOf,
  operandsOf,
  type Search,
} from "../../../grammar/ir/index.ts";
import { spellAction } from "../actions/index.ts";
import { candidateTest, narrowed } from "../find-command.ts";
import { expressionOptions, leadingOptions, onlyStarts } from "../find-options.ts";
import { eachBatch } from "./records.ts";
import { globWord, STAR } from "../patterns/globs.ts";
import { condition } from "../script/conditions.ts";
import { EntryScript } from "../script/entry-script.ts";
import { prefixOf, type Start } from "../starts.ts";
import { commandFor } from "../steps/scripted.ts";
import { command, type Job, pipe } from "../syntax/jobs.ts";
import { all, batch, operandWords, TRUE } from "../syntax/operands.ts";
import { block, type Statement } from "../syntax/statements.ts";
import { concat, quote, quoteAll, type Word } from "../syntax/words.ts";
import { lowerCondition } from "../tests/index.ts";
import { Refusal, type Unit } from "../unit.ts";
import { escaped, pathWord } from "../values.ts";
import type { Walk } from "../walk.ts";

/** A database holds real, absolute paths, so that is what a start path becomes. */
export function absoluteStart(unit: Unit, start: Start): Start {
  const path = quote(start.word);
  const variable = unit.define(`absolute ${path}`, "top", (name) => [
    `${name}=$(CDPATH='' cd -P ${path} && pwd -P && echo .) || exit`,
    `${name}=\${${name}%??}`,
  ]);
  return { word: [variable] };
}

/** Text that every match has in its name, as patterns for the whole path. */
function narrowing(unit: Unit, where: Expression): Word[] | undefined {
  for (const test of operandsOf("and", where)) {
    if (
      test.kind !== "glob" ||
      test.subject === "target" ||
      test.ignoreCase ||
      test.globs.length > 16
    )
      continue;
    const texts = test.globs.map((glob) =>
      glob.filter((part) => part.kind === "text" || part.kind === "value"),
    );
    if (texts.every((parts) => parts.length > 0)) {
      return texts.map((parts) => globWord(unit, [...parts.flatMap((part) => [STAR, part]), STAR]));
    }
  }
  return undefined;
}

function locateCommand(unit: Unit, search: Search, start: Start): Job {
  const { database, span } = search.locate ?? { span: search.span };
  unit.require("locate -0", "`from locate`", "it has no locate that can end names with NUL", span);
  const file = database && pathWord(unit, database);
  if (file && !unit.has("LOCATE02")) {
    unit.warn(
      "database-format",
      `on ${unit.dialect.name}, locate may not read the format that \`findc index\` writes`,
      span,
    );
  }
  const locate = ["locate", ...(file ? ["-d", file] : [])];
  // locate exits 1 both when nothing matches and when it cannot read the database.
  unit.define("database", "database", () => [
    `${quoteAll([...locate, "-l", "1", "/"])} >/dev/null || { echo 'locate: no database to search' >&2; exit 1; }`,
  ]);
  const patterns = narrowing(unit, search.where) ?? [
    concat(escaped(unit, start.word, "glob"), "*"),
  ];
  return command(`{ LC_ALL=C ${quoteAll([...locate, "-0", ...patterns])} || [ $? -eq 1 ]; }`);
}

/** Leaves the loop's turn if the entry, or a directory between it and the start path, is skipped. */
function skipping(script: EntryScript, start: Start): Statement[] {
  const { walk, unit } = script;
  const { skip } = walk.search;
  if (isConstant(skip, false)) return [];
  const [entry, listed] = [script.entry.code.slice(1), unit.local("listed")];
  const test = condition(
    script,
    lowerCondition({ ...walk, depths: { min: 1, max: Infinity } }, skip),
    true,
  );
  script.facts.mustBeFresh = true;
  const body = [
    ...script.facts.reading(),
    ...script.prepared(),
    `! ${test} || continue 2`.replace(/^! ! /, ""),
    `${entry}=\${${entry}%/*}`,
  ];
  if (body.some((statement) => typeof statement === "string" && statement.includes("continue;"))) {
    throw new Refusal(
      "this `skip` with `from locate`",
      "its test can fail on a directory above the entry",
      skip.span,
    );
  }
  return [
    `${listed}=$${entry}`,
    block(
      `while [ ${script.path} != ${script.quote(prefixOf(start))} ] && [ ${script.path} != / ]; do`,
      body,
      "done",
    ),
    `${entry}=$${listed}`,
  ];
}

/** locate's paths under one start path that are still there, given to find to test and to list. */
export function locatedEntries(outerWalk: Walk, start: Start, record: NodeOf<"print">): Job {
  const { unit, search } = outerWalk;
  const walk: Walk = { ...outerWalk, starts: [start], types: FILE_TYPES };
  // The start path is a real one by now, so there is no link to follow.
  const script = new EntryScript(
    { ...walk, search: search.follow === "links" ? search : { ...search, follow: "nothing" } },
    true,
    false,
  );
  const inner = narrowed(walk);
  const emit = spellAction(inner, record).native?.() ?? batch(commandFor(inner, TRUE, [record]));
  const expression = all([
    candidateTest(walk, true, true),
    lowerCondition(inner, search.where),
    emit,
  ]);
  const test = operandWords(expression, unit.has("-true"), "and");
  const follow = search.follow === "links" || walk.options.has("-H") ? ["-H"] : [];
  if (search.follow !== "links" && follow.length > 0 && search.types.includes("link")) {
    throw new Refusal(
      "a reference file with `from locate` on links",
      "find would follow both or neither",
      search.span,
    );
  }
  const keep = [
    "shift",
    `case ${script.entry.code}/ in (${script.quote(concat(prefixOf(start), "/"))}*) ;; (*) continue ;; esac`,
    `[ -e ${script.path} ] || [ -L ${script.path} ] || continue`,
    ...(search.follow !== "links" && follow.length > 0
      ? [`[ ! -L ${script.path} ] || continue`]
      : []),
    ...skipping(script, start),
    `set -- "$@" ${script.path}`,
  ];
  const options = script.command("find", ...leadingOptions(walk), ...follow);
  const find = `${options} "$@" ${script.command(...onlyStarts(unit), ...expressionOptions(walk), ...test)}`;
  script.postlude.push(`[ $# -eq 0 ] || ${unit.choices.bytes ? "LC_ALL=C " : ""}${find}`);
  return pipe(
    locateCommand(unit, search, start),
    ...eachBatch(unit, script.words(keep), ["-n", "500"]),
  );
}
