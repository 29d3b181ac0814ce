// Steps that reach further than their author is likely to know.
import { warning, type Diagnostic } from "../diagnostics.ts";
import {
  literalOf,
  operandsOf,
  type Expression,
  type NodeOf,
  type PathValue,
  type Step,
} from "../ir/index.ts";
import { outcomesOf, typeSet } from "../ir/type-sets.ts";
import { cite } from "../messages.ts";
import { hasValue, mayMatch } from "./globs.ts";
import { destroys, insertion, programOf, textAt, type Reading } from "./reading.ts";

function isEverything({ home, text }: PathValue): boolean {
  const [first, ...rest] = text;
  const isVariable = typeof first === "object" && "name" in first && first.name === "HOME";
  const path = literalOf(isVariable ? rest : text) ?? "?";
  return home || isVariable ? /^[/.]*$/.test(path) : /^\/(?:home|Users)?[/.]*$/.test(path);
}

/** `"*"`, a type or `depth >= 1` picks nothing out. */
function isNoFilter(test: Expression): boolean {
  if (test.kind === "compare") return test.measure === "depth" && test.operator.startsWith(">");
  if (test.kind !== "glob") return test.kind === "type";
  const isWild = ({ kind }: { kind: string }): boolean => /^(?:star|folders|rest)$/.test(kind);
  return test.subject !== "target" && test.globs.some((glob) => glob.every(isWild));
}

export function changesEverything({ search, source }: Reading): Diagnostic[] {
  const start = search.starts.find(isEverything);
  if (!start || search.limit || !operandsOf("and", search.where).every(isNoFilter)) return [];
  const step = search.steps.find((one) => one.kind !== "when" && destroys(one));
  if (!step || step.kind === "when" || (step.kind === "run" && step.confirm)) return [];
  const [what, where] = [programOf(step) ?? step.kind, textAt(source, start.span)];
  const message = `${cite(what)} gets everything below ${cite(where)}`;
  const hint = "Pick entries with `where`, or `print` them first to see which they are.";
  const fix = { span: step.span, replacement: "print" };
  return [warning("changes-everything", message, step.span, hint, fix)];
}

/** Some of the text files that git keeps. */
const GIT_FILES = "config HEAD packed-refs COMMIT_EDITMSG logs/HEAD refs/heads/main info/exclude";

/** `maybe` depends on the file. `unknown` depends on a parameter, a regex or a command, which may well be there to keep out. */
type Answer = boolean | "maybe" | "unknown";

function answerFor(test: Expression, names: readonly string[], isDirectory: boolean): Answer {
  const ask = (inner: Expression): Answer => answerFor(inner, names, isDirectory);
  if (test.kind === "reference") return ask(test.definition.condition);
  if (test.kind === "not") {
    const answer = ask(test.operand);
    return typeof answer === "boolean" ? !answer : answer;
  }
  if (test.kind === "and" || test.kind === "or") {
    const [answers, settles] = [test.operands.map(ask), test.kind === "or"];
    return (
      ([settles, "unknown", "maybe"] as const).find((one) => answers.includes(one)) ?? !settles
    );
  }
  if (test.kind === "glob") return globAnswer(test, names);
  if (test.kind === "hidden") return names.at(-1)?.startsWith(".") ?? false;
  if (test.kind === "matches" || test.kind === "succeeds") return "unknown";
  if (test.kind === "compare" && test.measure === "depth") {
    const { amount, operator } = test;
    if (typeof amount !== "number") return "unknown";
    const sign = names.length < amount ? "<" : names.length > amount ? ">" : "=";
    return operator === "!=" ? sign !== "=" : operator.includes(sign);
  }
  const type = typeSet([isDirectory ? "directory" : "file"]);
  const { ifTrue, ifFalse } = outcomesOf(test);
  return !(ifTrue & type) ? false : !(ifFalse & type) ? true : "maybe";
}

function globAnswer(test: NodeOf<"glob">, names: readonly string[]): Answer {
  const path = names.join("/");
  const text = { name: names.at(-1), path, wholepath: `./${path}`, fullpath: "", target: "" }[
    test.subject
  ];
  if (test.globs.length > 256) return "unknown";
  const matching = text ? test.globs.filter((glob) => mayMatch(test, glob, text)) : [];
  return matching.length > 0 && (matching.every(hasValue) ? "unknown" : true);
}

export function editsGit({ search, leaves }: Reading): Diagnostic[] {
  const [first] = search.steps;
  if (!first || search.git || !leaves.some(([{ kind }]) => kind === "replace")) return [];
  if (
    !search.starts.some(({ home, text }) => !home && /^\.(?:\/+\.)*$/.test(literalOf(text) ?? ""))
  )
    return [];
  const may = (answer: Answer, outcome: boolean): boolean =>
    answer === outcome || answer === "maybe";
  const editOf = (steps: readonly Step[], names: readonly string[]): Step[] =>
    steps.flatMap((step) => {
      if (step.kind !== "when") return step.kind === "replace" ? [step] : [];
      const answer = answerFor(step.condition, names, false);
      const [then, otherwise] = [may(answer, true), may(answer, false)];
      return editOf([...(then ? step.then : []), ...(otherwise ? step.otherwise : [])], names);
    });
  const [edit] = GIT_FILES.split(" ").flatMap((file) => {
    const names = [".git", ...file.split("/")];
    const isReached = names.every((_, index) =>
      may(answerFor(search.skip, names.slice(0, index + 1), index < names.length - 1), false),
    );
    const isPicked = isReached && may(answerFor(search.where, names, false), true);
    return isPicked ? editOf(search.steps, names) : [];
  });
  if (!edit || leaves.some(([{ kind }]) => kind === "prune")) return [];
  const message = "In a repository this would edit the files in `.git` too";
  const fix = insertion(first.span.start, 'skip ".git" ');
  return [warning("edits-git", message, edit.span, 'Add `skip ".git"`, or `from git`.', fix)];
}
