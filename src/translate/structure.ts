import { constant } from "../../grammar/ir/index.ts";
import { accepts, has } from "../../targets/dialects/index.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { followOf, isDelete } from "../reader/meaning/reader.ts";
import { ancestorsOf, nodesOf } from "../reader/syntax/tree.ts";
import type { FindNode, Primary, Word } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";
import { surveyExec } from "./execs.ts";
import type { Mend, Survey } from "./findings.ts";
import { spell } from "./speller.ts";
import { dropOption, respell } from "./respell.ts";

const PLAIN_OPERATORS: Readonly<Record<string, string>> = {
  "-not": "!",
  "-and": "-a",
  "-or": "-o",
};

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
