import { constant } from "../../grammar/ir/index.ts";
import { accepts, has, type Fact } from "../../targets/dialects/index.ts";
import { holdsAtStart } from "../import/starts.ts";
import { holdsBraces } from "../reader/meaning/actions.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { followOf } from "../reader/meaning/reader.ts";
import { ancestorsOf } from "../reader/syntax/tree.ts";
import type { Call, FindNode, Primary } from "../reader/syntax/types.ts";
import { spanFrom } from "../reader/syntax/words.ts";
import type { Draft } from "./draft.ts";
import { lacks, type Mend, type Survey } from "./findings.ts";
import { describeStart, guardAt, startsAt } from "./guards.ts";
import { respell } from "./respell.ts";
import { spell } from "./speller.ts";
import { shellCallUsing } from "./tools/scripts.ts";

/** Programs that do the same for `name` and `./name`, and print neither. */
const QUIET = /^(?:rm|rmdir|unlink|chmod|chown|chgrp|touch|mv|cp|strip|test|cat|sed|g?u?n?zip)$/;

export const isQuiet = ({ program, words }: Call): boolean =>
  QUIET.test(program ?? "") && words.filter(holdsBraces).every(({ value }) => value === "{}");

export function surveyExec(survey: Survey, primary: Primary, call: Call, batched: boolean): void {
  const { find, from } = survey;
  const { name, span } = primary;
  const common = {
    code: "different-meaning",
    span,
    effect: "differs",
    mend: (draft: Draft) => respell(draft, primary),
  } as const;
  const uses = call.words.filter(holdsBraces);
  const isInsideWord = uses.some(({ value }) => value !== "{}");
  if (!batched && isInsideWord) {
    survey.note({
      ...common,
      on: (system) => has(from, "{} inside a word") && !has(system, "{} inside a word"),
      message: (systems) => `on ${systems}, {} is filled in only as a word of its own`,
    });
  }
  if (!batched && call.words.some(({ value }) => value === "+")) {
    survey.note({
      ...common,
      effect: "fails",
      on: (system) => has(system, "any + ends -exec") && accepts(system, "find", name),
      message: (systems) => `on ${systems}, a + ends the command of ${name} wherever it stands`,
      mend: ({ edits }) => edits.reword(call.words, [hidingPlus(call)]),
    });
  }
  if (name.endsWith("dir") && survey.allAccept("find", name)) {
    survey.note({
      ...common,
      on: (system) =>
        uses.length > 0 &&
        !isQuiet(call) &&
        has(system, "-execdir passes ./name") !== has(from, "-execdir passes ./name"),
      message: (systems) =>
        `on ${systems}, ${name} passes ${has(from, "-execdir passes ./name") ? "name, not ./name" : "./name, not name"}`,
    });
    const strays = (fact: Fact, where: string): void => {
      survey.note({
        ...common,
        on: (system) => has(from, fact) && !has(system, fact),
        message: (systems) => `on ${systems}, ${name} does not change directory ${where}`,
      });
    };
    if (followOf(find) === "links") strays("-execdir works under -L", "while links are followed");
    if (meetsDistantStart(survey, primary))
      strays("-execdir works on a start path", "for a start path");
    survey.note({
      ...common,
      effect: "fails",
      on: (system) => batched && !has(system, "-execdir batches"),
      message: (systems) => `${name} … + fails, or runs in the wrong directory, on ${systems}`,
    });
  }
  if (!batched || name !== "-exec") return;

  const ancestors = ancestorsOf(find.expression, primary);
  const cannot =
    (reason: string): Mend =>
    () =>
      refuse(reason, primary, "end the command with \\; instead");
  survey.note({
    ...common,
    effect: "fails",
    on: lacks("-exec batches"),
    message: (systems) => `there is no -exec … + on ${systems}`,
    mend: cannot("not every target can run a command on a batch of paths"),
  });
  survey.note({
    ...common,
    effect: "fails",
    on: (system) => isInsideWord && system !== from && has(from, "batch with {} inside a word"),
    message: (systems) => `on ${systems}, -exec … + takes {} only as a word of its own`,
    mend: cannot("only BusyBox fills in {} inside a word for a whole batch"),
  });
  survey.note({
    ...common,
    on: (system) =>
      ancestors.some(({ kind }) => kind === "not") && !has(system, "negated batch runs"),
    message: (systems) => `on ${systems}, a negated -exec … + runs nothing`,
    mend: cannot("a negated -exec … + runs nothing on some of the targets"),
  });
  survey.note({
    ...common,
    on: (system) =>
      ancestors.some(({ kind }) => kind === "group") &&
      has(system, "-exec batches") &&
      !has(system, "batch in parentheses"),
    message: (systems) => `on ${systems}, -exec … + inside parentheses runs nothing`,
    mend: (draft) => ancestors.forEach((node) => ungroup(draft, node, primary)),
  });
  const quit = find.primaries.find((other) => other.name === "-quit");
  const terminator = primary.args.at(-1);
  survey.note({
    ...common,
    on: (system) => quit !== undefined && has(system, "-quit") && !has(system, "batch at -quit"),
    message: (systems) => `on ${systems}, -quit drops the paths that -exec … + has gathered`,
    mend: (draft) => {
      const parent = draft.parentOf(primary);
      const next = parent?.kind === "and" && parent.operands[parent.operands.indexOf(primary) + 1];
      if (!terminator || next !== quit)
        return cannot("BusyBox drops a pending batch at -quit")(draft);
      // The batch would hold one path, and -quit must follow even if the command fails.
      draft.edits.replace(terminator.span, `\\; -o ${spell(draft, constant(true), primary)}`);
      draft.edits.parenthesize(span);
    },
  });
}

/** The command inside a script, where find cannot see its `+`. */
function hidingPlus({ words }: Call): string {
  return shellCallUsing((inScript) => `exec ${words.map(inScript).join(" ")}`);
}

/** Whether a start path outside the working directory is likely to reach the primary itself. */
function meetsDistantStart(survey: Survey, primary: Primary): boolean {
  const guard = guardAt(survey, primary);
  return startsAt(survey, primary).some(
    (word) =>
      (word.value?.includes("/") ?? true) &&
      (word.globs || holdsAtStart(guard, { ...describeStart(word), mayBeLink: false })),
  );
}

/** Takes a pair of parentheses away, so that the batch inside them runs on BusyBox. */
function ungroup(draft: Draft, group: FindNode, batch: Primary): void {
  if (group.kind !== "group" || !draft.isFirstTime(group)) return;
  const { edits, task } = draft;
  const { expression, words } = task.find;
  const parent = draft.parentOf(group);
  const [open, close] = words.filter(
    ({ span }) => span.start === group.span.start || span.end === group.span.end,
  );
  const isLoose = group.body.kind === "or" || group.body.kind === "comma";
  if (parent?.kind === "and" && isLoose) {
    // As nothing follows, `T ( A -o B )` does what `! ( T ) -o A -o B` does.
    const [first] = parent.operands;
    if (
      !first ||
      parent.operators.length > 0 ||
      group.span.end !== expression?.span.end ||
      ancestorsOf(expression, parent).length > 1
    )
      refuse(
        "BusyBox runs no -exec … + inside these parentheses",
        batch,
        "end the command with \\; instead",
      );
    const tests = spanFrom(first, parent.operands.at(-2));
    if (parent.operands.length > 2) edits.parenthesize(tests);
    edits.before(tests, "!");
    edits.after(tests, "-o");
  } else if (parent?.kind === "not") refuse("BusyBox runs no -exec … + inside parentheses", batch);
  for (const word of [open, close]) if (word) edits.remove(word.span);
}
