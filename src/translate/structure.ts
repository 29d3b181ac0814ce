import { constant } from "../../grammar/ir/index.ts";
import { accepts, has } from "../../targets/dialects/index.ts";
import { holdsBraces } from "../reader/meaning/actions.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { followOf, isDelete } from "../reader/meaning/reader.ts";
import { ancestorsOf, nodesOf } from "../reader/syntax/tree.ts";
import type { Call, FindNode, Primary, Word } from "../reader/syntax/types.ts";
import { spanFrom } from "../reader/syntax/words.ts";
import type { Draft } from "./draft.ts";
import { lacks, type Mend, type Survey } from "./findings.ts";
import { spell } from "./speller.ts";
import { dropOption, respell } from "./respell.ts";

const PLAIN_OPERATORS: Readonly<Record<string, string>> = {
  "-not": "!",
  "-and": "-a",
  "-or": "-o",
};

/** Programs that do the same for `name` and `./name`, and print neither. */
const QUIET = /^(?:rm|rmdir|unlink|chmod|chown|chgrp|touch|mv|cp|strip|test|cat|sed|g?u?n?zip)$/;

/** What depends on where a primary stands, or on what stands with it. */
export function surveyStructure(survey: Survey): void {
  const { expression, primaries } = survey.find;
  for (const node of nodesOf(expression)) {
    const operators = node.kind === "not" ? [node.word] : "operators" in node ? node.operators : [];
    const mendComma: Mend = (draft) => replaceCommas(draft, node);
    for (const word of operators) surveyOperator(survey, word, mendComma);
  }
  surveyDepthLimits(survey);
  for (const primary of primaries) {
    if (primary.exec) surveyExec(survey, primary, primary.exec.command, primary.exec.batched);
    if (isDelete(primary)) surveyDelete(survey, primary);
  }
}

function surveyOperator(survey: Survey, word: Word, mendComma: Mend): void {
  const name = word.value ?? "";
  const plain = PLAIN_OPERATORS[name];
  const rename: Mend = ({ edits }) =>
    plain && survey.allAccept("find", plain)
      ? edits.replace(word.span, plain)
      : refuse(`nothing on all the targets does what ${name} does`, word);
  survey.note({
    code: "unsupported-primary",
    span: word.span,
    effect: "fails",
    on: (system) => !accepts(system, "find", name),
    message: (systems) => `there is no operator ${name === "," ? '","' : name} on ${systems}`,
    mend: name === "," ? mendComma : rename,
  });
}

/** `A , B` is `A -false -o B`. */
function replaceCommas(draft: Draft, node: FindNode): void {
  if (node.kind !== "comma") return;
  const never = spell(draft, constant(false), node);
  for (const operand of node.operands.slice(0, -1))
    if (operand.kind === "or") draft.edits.parenthesize(operand.span);
  for (const { span } of node.operators) draft.edits.replace(span, `${never} -o`);
}

function surveyDepthLimits(survey: Survey): void {
  const { expression, primaries } = survey.find;
  const limits = primaries.filter(({ name }) => name === "-maxdepth" || name === "-mindepth");
  const mend: Mend = (draft) => {
    for (const limit of limits) {
      draft.head.primaries.add(draft.edits.textOf(limit.span));
      dropOption(draft, limit);
    }
  };
  for (const option of primaries.filter(({ role }) => role === "option")) {
    const ancestors = ancestorsOf(expression, option).filter(({ kind }) => kind !== "group");
    const parent = ancestors.at(-1);
    const isAlone = parent !== undefined && parent.kind !== "and";
    const isFirst = !primaries.some(
      ({ role, span }) => role === "action" && span.start < option.span.start,
    );
    const holdsForAll = isFirst && ancestors.every(({ kind }) => kind === "and");
    const isLimit = limits.includes(option);
    survey.note({
      code: "different-meaning",
      span: option.span,
      effect: "differs",
      on: (system) =>
        (isLimit &&
          !holdsForAll &&
          !has(system, "global depth limits") &&
          has(system, "-maxdepth")) ||
        (isLimit && isAlone && !has(system, "a lone option is true")),
      message: (systems) => `on ${systems}, what ${option.name} does depends on where it stands`,
      mend,
    });
  }
}

function surveyDelete(survey: Survey, primary: Primary): void {
  const common = { span: primary.span, mend: (draft: Draft) => respell(draft, primary) };
  survey.note({
    ...common,
    code: "different-meaning",
    effect: "differs",
    on: (system) => has(system, "-delete prints") && system !== survey.from,
    message: (systems) => `on ${systems}, -delete also prints each path`,
  });
  survey.note({
    ...common,
    code: "unsupported-primary",
    effect: "fails",
    on: (system) => followOf(survey.find) === "links" && has(system, "-delete refuses -L"),
    message: (systems) => `on ${systems}, -delete refuses to work while links are followed`,
  });
}

function surveyExec(survey: Survey, primary: Primary, call: Call, batched: boolean): void {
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
  const isQuiet = QUIET.test(call.program ?? "") && !isInsideWord;
  if (!batched && isInsideWord) {
    survey.note({
      ...common,
      on: (system) => has(from, "{} inside a word") && !has(system, "{} inside a word"),
      message: (systems) => `on ${systems}, {} is filled in only as a word of its own`,
    });
  }
  if (name.endsWith("dir") && survey.allAccept("find", name)) {
    survey.note({
      ...common,
      on: (system) =>
        uses.length > 0 &&
        !isQuiet &&
        has(system, "-execdir passes ./name") !== has(from, "-execdir passes ./name"),
      message: (systems) =>
        `on ${systems}, ${name} passes ${has(from, "-execdir passes ./name") ? "name, not ./name" : "./name, not name"}`,
    });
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
