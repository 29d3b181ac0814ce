import {
  type Expression,
  type Glob,
  literalOf,
  type PathValue,
  setHas,
} from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { escapeGlob } from "../patterns/globs.ts";
import { and, assign, helper, list, loopWhile, test } from "../sh/statements.ts";
import { argument, concat, keyOf, loneVariable, modified, type Word } from "../sh/words.ts";
import { dotBefore, escaped, lastComponent, pathWord, textWord } from "../values.ts";

export interface Start {
  readonly word: Word;
  /** Absent when it is known only at run time. */
  readonly literal?: string;
  /** Its last component, if known. */
  readonly name?: string;
}

/** `.`, `..` and `/`: always directories, never links, and never deleted. */
export const isAnchor = ({ name }: Start): boolean => name === "." || name === ".." || name === "/";

export const mayBeRoot = (start: Start): boolean => start.name === undefined || start.name === "/";

function normalisedWord(context: Context, value: PathValue): Word {
  const { home, text } = value;
  const [first, last] = [text[0], text.at(-1)];
  const isParameter = (part: typeof first): boolean =>
    typeof part === "object" && part.kind === "parameter";
  const [mayLead, mayTrail] = [!home && isParameter(first), isParameter(last)];
  if (!mayLead && !mayTrail) return pathWord(context, value);
  const word = home ? pathWord(context, value) : textWord(context, text);
  return context.define(`start ${keyOf(word)}`, "start", (own) => {
    const endsInSlash = and(test(own, "!=", "/"), test("-z", modified(own, "##*/")));
    const setting = list(
      assign(own.name, argument(1)),
      mayTrail && loopWhile(endsInSlash, assign(own.name, modified(own, "%/"))),
      mayLead && dotBefore(own, "!", "(", ")", ","),
    );
    return helper("set_start", setting)(word);
  });
}

export function startOf(context: Context, value: PathValue): Start {
  const literal = value.home ? undefined : literalOf(value.text);
  if (literal !== undefined && /^[(!]/.test(literal) && !context.has("start with ( or !")) {
    throw new Refusal(
      "this start path",
      "its find takes a leading ( or ! for an operator; begin it with ./",
      value.span,
    );
  }
  return { word: normalisedWord(context, value), literal, name: lastComponent(value) };
}

/** What stands before the `/` in the path of every entry below the start. */
export function prefixOf(start: Start): Word {
  if (start.literal !== undefined) return start.literal === "/" ? "" : start.literal;
  const own = loneVariable(start.word);
  return own && mayBeRoot(start) ? modified(own, "%/") : start.word;
}

/** A pattern that matches only the start itself. */
export const selfPattern = (context: Context, start: Start): Word =>
  start.literal === undefined ? escaped(context, start.word, "glob") : escapeGlob(start.literal);

/** A pattern for the entries whose path below the start matches `relative`. */
export function patternBelow(context: Context, start: Start, relative: Word): Word {
  return concat(
    prefixOf({
      ...start,
      word: selfPattern(context, start),
      literal: start.literal && escapeGlob(start.literal),
    }),
    "/",
    relative,
  );
}

/** Whether a printed path could belong to more than one of the starts. */
export function overlap(starts: readonly Start[]): boolean {
  if (starts.length < 2) return false;
  if (starts.some(({ literal }) => literal === undefined)) return true;
  const folders = [...new Set(starts.map(({ literal }) => `${literal === "/" ? "" : literal}/`))];
  const sorted = folders.map((folder) => folder.toLowerCase()).sort();
  return sorted.some((folder, at) => sorted[at + 1]?.startsWith(folder));
}

/** Whether the glob matches, when it has nothing that is unknown or depends on the locale. */
function matchesName(glob: Glob, name: string): boolean | undefined {
  const characters = [...name];
  let reached = new Set([0]);
  const advance = (accepts: (character: string) => boolean): void => {
    reached = new Set(
      [...reached]
        .filter((at) => at < characters.length && accepts(characters[at] ?? ""))
        .map((at) => at + 1),
    );
  };
  for (const part of glob) {
    if (part.kind === "text")
      for (const wanted of part.text) advance((character) => character === wanted);
    else if (part.kind === "any") advance(() => true);
    else if (part.kind === "set")
      advance((character) => setHas(part, character.codePointAt(0) ?? 0));
    else if (part.kind === "star")
      for (const at of reached) reached.add(Math.min(at + 1, characters.length));
    else return undefined;
  }
  return reached.has(characters.length);
}

function combine(answers: readonly (boolean | undefined)[], final: boolean): boolean | undefined {
  if (answers.includes(final)) return final;
  return answers.includes(undefined) ? undefined : !final;
}

/** What the expression says of the start path itself, if that can be told before it runs. */
export function answerOn(start: Start, expression: Expression): boolean | undefined {
  const { name } = start;
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "not": {
      const answer = answerOn(start, expression.operand);
      return answer === undefined ? undefined : !answer;
    }
    case "and":
    case "or":
      return combine(
        expression.operands.map((operand) => answerOn(start, operand)),
        expression.kind === "or",
      );
    case "glob": {
      if (expression.subject === "path") return false;
      const isPlain =
        name !== undefined &&
        /^[ -~]*$/.test(name) &&
        !(expression.ignoreCase && /[a-z]/i.test(name));
      if (expression.subject !== "name" || !isPlain) return undefined;
      return combine(
        expression.globs.map((glob) => matchesName(glob, name)),
        true,
      );
    }
    case "matches":
      return expression.subject === "path" ? false : undefined;
    case "hidden":
      return name === undefined ? undefined : name.startsWith(".") && !isAnchor(start);
    case "type":
      return isAnchor(start) ? expression.types.includes("directory") : undefined;
    case "contains":
    case "broken":
      return isAnchor(start) ? false : undefined;
    default:
      return undefined;
  }
}
