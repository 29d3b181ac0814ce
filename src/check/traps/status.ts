// Traps in a pipeline's exit status.
import type { SyntaxNode } from "unbash";
import { accepts } from "../../../targets/dialects/index.ts";
import { replacesImplicitPrint } from "../../reader/index.ts";
import type { Call, PlacedFind, Primary, Stage } from "../../reader/index.ts";
import type { Problem } from "../problem.ts";
import type { Script } from "../script.ts";
import { type Edit, insert, replace, slice } from "../text/edits.ts";
import { spanOf } from "../text/syntax.ts";
import {
  chainOf,
  depthLimit,
  hasOpaqueParts,
  isNamed,
  NAME_TESTS,
  printing,
  printsImplicitly,
  requiredTests,
  shown,
} from "./expression.ts";
import type { Setting } from "./trap.ts";

/** What a failure of the pipeline does: it ends the script, it steers a condition, or nothing. */
function effectOfFailure(find: PlacedFind, script: Script): "stops" | "steers" | undefined {
  const nodes = script.around(find.commandSpan);
  const textOf = (node: SyntaxNode) => slice(script.text, spanOf(node));
  const isCaptured = (from: number) =>
    nodes.slice(from).some(({ type }) => type === "CommandExpansion");
  // The first is find's own command.
  for (const [index, node] of nodes.entries()) {
    const inner = nodes[index - 1];
    if (!inner) continue;
    switch (node.type) {
      case "Pipeline":
        if (node.prefixes.some(({ type }) => type === "Negation")) return "steers";
        break;
      case "AndOr": {
        const at = node.commands.findIndex((command) => command === inner);
        const fallback = node.commands[node.operators.indexOf("||", at) + 1];
        const hasFallback = node.operators.includes("||", at) && fallback;
        if (hasFallback && /^(?:true|:|echo(?: -n)?(?: ""| '')?)$/.test(textOf(fallback)))
          return undefined;
        if (at < node.operators.length) return "steers";
        break;
      }
      case "Script":
      case "CompoundList": {
        const next = node.commands[node.commands.findIndex((command) => command === inner) + 1];
        const outer = nodes[index + 1];
        if (next && textOf(next).includes("$?")) return "steers";
        if (outer && "clause" in outer && outer.clause === node) return next ? undefined : "steers";
        if (!isCaptured(index) && script.isOn("errexit", find.span)) return "stops";
        if (next) return undefined;
        if (!outer) return "stops";
        break;
      }
      case "Command":
        // `local a=$(…)` and `echo "$(…)"` have a status of their own.
        if (
          node.name &&
          isCaptured(0) &&
          nodes.slice(0, index).some(({ type }) => type === "CommandExpansion")
        )
          return undefined;
        break;
      case "Statement":
        if (node.background) return undefined;
        break;
      case "ProcessSubstitution":
      case "TestCommand":
      case "ArithmeticCommand":
      case "Function":
        return undefined;
      case "For":
      case "Case":
        if (inner.type === "Word") return undefined;
    }
  }
  return undefined;
}

const argumentsOf = (call: Call | undefined) =>
  (call?.words ?? [])
    .slice(1)
    .map(({ value, source }) => value ?? source)
    .join(" ");

/** How many lines a `head` takes, if that is all that it is told. */
function linesTaken({ call }: Stage): string | undefined {
  const match =
    call?.program === "head" && /^(?:(?:-n ?|-|--lines[= ])(\d+))?$/.exec(argumentsOf(call));
  return match ? (match[1] ?? "10") : undefined;
}

function stopsReading({ call }: Stage): boolean {
  const words = argumentsOf(call);
  if (call?.program === "head") return !/(?:-[nc] ?|=)-/.test(words);
  if (call?.program === "sed") return /^(?:-n )?\d*q$|[;{ ]q;? ?\}?$/.test(words);
  if (call?.program === "awk") return /\bexit\b/.test(words) && !words.includes("END");
  if (call?.program === "read") return true;
  return (
    /^[ef]?grep$/.test(call?.program ?? "") &&
    /(?:^| )(?:-[a-zA-Z]*[qm]|--quiet|--silent|--max-count)/.test(words)
  );
}

/** Little output is written in one piece, before the reader can have left. */
function printsLittle(find: PlacedFind): boolean {
  const depth = Number(depthLimit(find, "-maxdepth")?.value);
  if (depth === 0 || find.primaries.some(({ name }) => name === "-quit")) return true;
  const isOwnFolder = find.starts.every(
    ({ value, source }) => !value && !/HOME|PWD|~/.test(source),
  );
  return requiredTests(find).some((test) => {
    const [word] = isNamed(test, ...NAME_TESTS) ? test.args : [];
    const pattern = word?.pieces
      .map((piece) => (piece.kind === "text" ? piece.text : "x"))
      .join("");
    if (pattern === undefined) return false;
    return /[*?[]/.test(pattern)
      ? depth <= 2 && /^[^*?[]{3}/.test(pattern)
      : depth <= 2 || isOwnFolder;
  });
}

function quittingAtFirst(find: PlacedFind): Edit[] | undefined {
  if (printsImplicitly(find)) return printing(find, "-print -quit");
  const [action, ...others] = find.primaries.filter(replacesImplicitPrint);
  const onlyPrints = action?.name === "-print" && others.length === 0 && !hasOpaqueParts(find);
  return onlyPrints ? [insert(action.span.end, " -quit")] : undefined;
}

function readingAll(find: PlacedFind, stage: Stage, { systems }: Setting): Edit[] | undefined {
  const count = linesTaken(stage);
  const canQuit =
    stage === find.pipeline[0] && systems.every((system) => accepts(system, "find", "-quit"));
  const isAny =
    /^[ef]?grep$/.test(stage.call?.program ?? "") &&
    /^-q (?:\.|\^|)$/.test(argumentsOf(stage.call));
  const takesOne = count === "1" || isAny || stage.call?.program === "read";
  const quitting = canQuit && takesOne && quittingAtFirst(find);
  if (quitting) return quitting;
  const [name, ...args] = stage.call?.words ?? [];
  if (!name) return undefined;
  const span = { start: name.span.start, end: (args.at(-1) ?? name).span.end };
  if (count) return [replace(span, `sed -n ${count === "1" ? "" : "1,"}${count}p`)];
  const quiet = /grep$/.test(name.source)
    ? args.find(({ source }) => /^-[a-zA-Z]*q[a-zA-Z]*$/.test(source))
    : undefined;
  // With -c, grep reads to the end even when its output is thrown away.
  return (
    quiet && [replace(quiet.span, quiet.source.replace("q", "c")), insert(span.end, " >/dev/null")]
  );
}

export function* closedPipe(find: PlacedFind, setting: Setting): Iterable<Problem> {
  const { script } = setting;
  const stage = find.pipeline.find(stopsReading);
  const between = find.pipeline.filter(({ span }) => stage && span.end <= stage.span.start);
  const shrinks = ({ call }: Stage) =>
    /^(?:wc|tail|[ef]?grep)$/.test(call?.program ?? "") && !/^-\w*v/.test(argumentsOf(call));
  if (!stage || between.some(shrinks) || printsLittle(find) || !script.isOn("pipefail", find.span))
    return;
  const effect = effectOfFailure(find, script);
  if (!effect) return;
  const outcome = effect === "stops" ? "the script stops" : "a match counts as a failure";
  yield {
    rule: "closed-pipe",
    span: stage.span,
    message: `${stage.call?.program} stops reading early, which kills the command before it once the list is long; under pipefail, ${outcome}`,
    edits: readingAll(find, stage, setting),
  };
}

/** Programs whose exit status is their answer, by whether they take several files. */
const CHECKS_MANY =
  /^(?:shellcheck|checkbashisms|bashate|\w*lint\w*|flake8|pyflakes|pycodestyle|mypy|rubocop|luacheck|phpcs|cppcheck|clang-tidy|codespell|bats|pytest|prove|rspec|mocha|jest|python[\d.]* -m (?:py_compile|pytest|flake8|pylint|mypy)|ruff check)(?: |$)|^(?:black|prettier|isort|rustfmt|ruff|clang-format|shfmt|stylua) (?:.* )?(?:--check\S*|--?Werror|-d)(?: |$)/;
const CHECKS_ONE =
  /^(?:(?:ba|da|z|k)?sh -n|php -l|(?:ruby|perl) -w?cw?|node (?:-c|--check)|jq (?:empty|-e)|python[\d.]* -m (?:json\.tool|unittest|doctest)|(?:go|cargo) (?:vet|test|clippy)|(?:make|npm(?: run)?|yarn|pnpm) (?:test|check|lint)|helm lint|terraform validate|\S*valid\S*|\S*-check(?:er)?)(?: |$)/;
const RUNS_FILE = /^(?:(?:(?:ba|z)?sh|python[\d.]*|node|ruby|perl|php)(?: -\w+)* )?\{\}$/;

function inBatches(find: PlacedFind, action: Primary, takesMany: boolean): Edit[] | undefined {
  const [file, end] = action.args.slice(-2);
  const isLast =
    file?.value === "{}" && action.args.filter(({ source }) => source.includes("{}")).length === 1;
  if (!file || !end || !isLast || action.name !== "-exec" || action.args.length < 3)
    return undefined;
  if (takesMany) return [replace(end.span, "+")];
  if (find.redirections.length > 0 || find.wrappers.length > 0) return undefined;
  const lastWord = action.args.at(-3) ?? file;
  return [
    replace(action.word.span, "-print0 | xargs -0 -r -n 1"),
    replace({ start: lastWord.span.end, end: end.span.end }, ""),
  ];
}

export function* hiddenFailure(find: PlacedFind, { script }: Setting): Iterable<Problem> {
  const { expression } = find;
  const side = expression?.kind === "or" ? expression.operands.at(-1) : expression;
  const action = side && chainOf(side).at(-1);
  if (!isNamed(action, "-exec", "-execdir") || !action.exec || action.exec.batched) return;
  if (find.pipeline.length > 0 || hasOpaqueParts(find) || script.facts.isFragment) return;
  const { command } = action.exec;
  const whole = `${command.program} ${argumentsOf(command)}`;
  // The status of `sh -c '…'` is that of its one command.
  const inner = /^(?:ba)?sh -c ([^;&|\n]*)$/.exec(whole)?.[1];
  const line = (inner ?? whole).replace(/^(?:npx|bundle exec|(?:uv|poetry) run) /, "").trim();
  const findsTests = [
    ...find.starts,
    ...find.primaries.flatMap(({ exec, args }) => (exec ? [] : args)),
  ].some(({ source }) => /(?<![a-z])(?:tests?|spec)(?![a-z])/i.test(source));
  const takesMany = CHECKS_MANY.test(line);
  // A parser whose output is thrown away is run for its verdict.
  const onlyParses =
    /^(?:jq|yq|json_pp) /.test(line) &&
    find.redirections.some(
      ({ descriptor, target }) => descriptor === 1 && target?.value === "/dev/null",
    );
  if (!takesMany && !onlyParses && !CHECKS_ONE.test(line) && !(findsTests && RUNS_FILE.test(line)))
    return;
  const isCaptured = script.around(find.span).some(({ type }) => type === "CommandExpansion");
  if (/ (?:--fix|--write|-w)\b/.test(line) || isCaptured || !effectOfFailure(find, script)) return;
  yield {
    rule: "hidden-failure",
    span: action.span,
    message: `find succeeds even if ${shown(find, action)} fails, so this check can never fail`,
    edits: inBatches(find, action, takesMany && !inner),
  };
}
