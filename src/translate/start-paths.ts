import { warning } from "../../grammar/diagnostics.ts";
import { has } from "../../targets/dialects/index.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { globMatches, readGlob } from "../reader/meaning/globs.ts";
import { followOf, isDelete } from "../reader/meaning/reader.ts";
import { referenceOf } from "../reader/meaning/references.ts";
import type { PlacedFind, Primary, Word } from "../reader/syntax/types.ts";
import { spellLike } from "../reader/syntax/words.ts";
import type { Draft } from "./draft.ts";
import { lacks, type Survey } from "./findings.ts";
import { describeStart, endsInSlash, outletsOf, startsAt, withoutSlashes } from "./guards.ts";
import { isRegex } from "./regexes.ts";

const pathTests = ({ primaries }: PlacedFind): Primary[] =>
  primaries.filter(({ name }) => /^-i?(?:path|wholename|regex)$/.test(name));

/** A word's text, in which each spelling of one value is the same and holds no wildcard. */
function shapeOf(word: Word | undefined): string {
  const texts = word?.pieces.map((piece) =>
    piece.kind === "text"
      ? piece.text
      : `<${piece.source.replace(/^~$/, "HOME").replace(/\W/g, "")}>`,
  );
  return texts?.join("") ?? "";
}

/** Start paths that some find does not take, or does not report, as they are written. */
export function surveyStarts(survey: Survey): void {
  const { find } = survey;
  const given = find.options.map(({ value }) => value);
  for (const start of find.starts) {
    const { span, source, value = "" } = start;
    const need = value === "-" ? "- is a start path" : /^[(!]/.test(value) && "start with ( or !";
    if (need && !given.includes(start)) {
      survey.note({
        code: "unportable-argument",
        span,
        effect: "fails",
        on: lacks(need),
        message: (systems) => `find takes ${source} for part of the expression on ${systems}`,
        mend: (draft) => addDot(draft, start),
      });
    }
    const defeated = endsInSlash(start) && pathTests(find).find((test) => isDefeated(test, start));
    if (defeated) {
      survey.note({
        code: "different-meaning",
        span,
        effect: "differs",
        on: (system) => has(system, "a start path's slash is doubled"),
        message: (systems) =>
          `on ${systems} before about 15.4, find doubles the slash of ${source}, so ${defeated.name} ${defeated.args[0]?.source} matches other paths or none`,
        mend: dropSlashes,
      });
    }
  }
}

function addDot(draft: Draft, start: Word): void {
  const { source, span, value } = start;
  if (pathTests(draft.task.find).length > 0)
    refuse(`${source} needs ./ in front, which the patterns would see`, start);
  draft.head.respelled.set(start, spellLike(start, `./${value}`));
  draft.warn(warning("start-respelled", `paths below ${source} now begin with ./`, span));
}

/** What the pattern asks for after the start path and its slash, if it names them. */
function below(test: Primary, start: Word): string | undefined {
  const fold = (text: string): string => (test.name.startsWith("-i") ? text.toLowerCase() : text);
  const written = fold(shapeOf(test.args[0]));
  const pattern = isRegex(test) ? written.replace(/^\^|\$$|\\(?=[./])/g, "") : written;
  const whole = fold(`${withoutSlashes(shapeOf(start))}/`);
  if (pattern.startsWith(whole)) return pattern.slice(whole.length);
  const [wildcard] = /^\.?\*\/?/.exec(pattern) ?? [];
  const name = /[^/]*[^/.]\/$/.exec(whole)?.[0];
  const at = wildcard && name ? pattern.indexOf(name) : -1;
  return name && at >= 0 ? pattern.slice(at + name.length) : undefined;
}

/** Only a wildcard that takes all the rest also takes a second slash. */
function isDefeated(test: Primary, start: Word): boolean {
  const rest = below(test, start);
  const takesSlash = isRegex(test) ? /^(?:\.\*[^/]*)?$/ : /^(?:\??\*[^/]*)?$/;
  return rest !== undefined && !rest.startsWith("/") && !takesSlash.test(rest);
}

/** `src/` becomes `-H src`, which follows a link as the slash did. */
function dropSlashes(draft: Draft): void {
  const { task, head } = draft;
  const { find, from } = task;
  const slashed = find.starts.filter(endsInSlash);
  for (const start of slashed) {
    const { source, span } = start;
    const bare = source.replace(/\/+(["']?)$/, "$1").replace(/(?<=.)(?:""|'')$/, "");
    const seesSlash = (test: Primary): boolean => {
      if (isRegex(test)) return /^(?:\.\*|\[\^\/\]\*)?$/.test(below(test, start) ?? "/");
      const glob = readGlob([shapeOf(test.args[0])], from);
      const matches = (path: string): unknown => glob && globMatches(glob, path, true);
      return matches(shapeOf(start)) !== matches(withoutSlashes(shapeOf(start)));
    };
    const test = pathTests(find).find(
      (one) => startsAt(task, one).includes(start) && seesSlash(one),
    );
    if (test || start.globs)
      refuse(`without its slash, ${source} would find other entries`, test ?? start);
    head.respelled.set(start, bare);
    const message = `if find reports ${source} itself, it now leaves out the slash`;
    const showing = outletsOf(find).filter((node) => node.kind !== "primary" || !isDelete(node));
    if (showing.some((node) => startsAt(task, node).includes(start)))
      draft.warn(warning("slash-dropped", message, span));
  }

  const mayBeLink = (word: Word): boolean => !/^\.\.?$/.test(describeStart(word).name ?? "");
  if (followOf(find) !== "nothing" || !slashed.some(mayBeLink)) return;
  const [other] = [
    ...find.starts.filter((word) => describeStart(word).mayBeLink),
    ...find.primaries.flatMap((primary) => referenceOf(primary) ?? []),
  ];
  if (other) refuse(`-H can stand in for the slash, but would also follow ${other.source}`, other);
  head.dropped.add("-P");
  head.options.add("-H");
}
