import { accepts, has } from "../../targets/dialects/index.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { followOf } from "../reader/meaning/reader.ts";
import type { LeadingOption } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";
import { lacks, type Survey } from "./findings.ts";
import { mendRegexes } from "./regexes.ts";
import { sortOutput } from "./sorting.ts";

const FOLLOW_OPTION = { nothing: undefined, starts: "-H", links: "-L" };

/** The start paths, and the options before them. */
export function surveyLeading(survey: Survey): void {
  const { find } = survey;
  const [name] = find.words;
  if (
    name &&
    find.starts.length === 0 &&
    !find.primaries.some(({ name }) => /files0|help|version/.test(name))
  ) {
    survey.note({
      code: "missing-start-path",
      span: name.span,
      effect: "fails",
      on: lacks("start is optional"),
      message: (systems) => `find needs a start path on ${systems}`,
      mend: (draft) => (draft.head.start = "."),
    });
  }

  for (const option of find.options) {
    const isClustered = find.options.find(({ word }) => word === option.word) !== option;
    survey.note({
      code: "unsupported-option",
      span: option.word.span,
      effect: "fails",
      on: (system) =>
        !accepts(system, "leading", option.name) ||
        (isClustered && !has(system, "leading options cluster")),
      message: (systems) =>
        survey.allAccept("leading", option.name)
          ? `the options in ${option.word.source} must be words of their own on ${systems}`
          : `there is no option ${option.name} on ${systems}`,
      mend: option.name === "-E" ? mendRegexes : (draft) => mendOption(draft, option),
    });
  }

  const overruled = find.options.find(({ name }) => name === "-L");
  if (overruled && followOf(find) !== "links") {
    survey.note({
      code: "different-meaning",
      span: overruled.word.span,
      effect: "differs",
      on: (system) => has(system, "-L outranks a later -H or -P"),
      message: (systems) => `on ${systems}, a later -H or -P does not undo -L`,
      mend: keepLastFollow,
    });
  }
}

export function keepLastFollow({ head, task }: Draft): void {
  for (const name of ["-H", "-L", "-P", "-h"]) head.dropped.add(name);
  const wanted = FOLLOW_OPTION[followOf(task.find)];
  if (wanted) head.options.add(wanted);
}

function mendOption(draft: Draft, { name, word, value }: LeadingOption): void {
  const { head, task } = draft;
  head.isChanged = true;
  if (task.allAccept("leading", name)) return;
  head.dropped.add(name);
  const primary = { "-x": "-xdev", "-d": "-depth" }[name];
  if (primary && task.allAccept("find", primary)) head.primaries.add(primary);
  else if (name === "-P" || name === "-h") keepLastFollow(draft);
  else if (name === "-s") sortOutput(draft, word);
  else if (name === "-f" && !/^[-!(]/.test(value?.value ?? "")) return;
  else if (!["-O", "-D", "--"].includes(name))
    refuse(`nothing on all the targets does what ${name} does`, word);
}
