import {
  actionsOf,
  type Expression,
  junction,
  leavesOf,
  literalOf,
  mindsStart,
  type NodeOf,
  operandsOf,
  type Search,
  traitsOf,
} from "../../grammar/ir/index.ts";
import { answerOn } from "../../targets/shell/index.ts";
import { fixedPrefix } from "./path-globs.ts";

const isOnePathGlob = (test: Expression): test is NodeOf<"glob"> =>
  test.kind === "glob" && test.subject === "path" && test.globs.length === 1 && !test.ignoreCase;

/**
 * The search begun at the directories that its pattern spells out, as `find ./src` is for
 * `src/**`. It differs where those are missing or are links, so only plain output uses it.
 */
export function startAtPrefix(search: Search): Search | undefined {
  const [start, ...otherStarts] = search.starts;
  const tests = operandsOf("and", search.where);
  const test = tests.find(isOnePathGlob);
  const [first, ...rest] = test?.globs[0] ?? [];
  const top = start && literalOf(start.text);
  const isSimple =
    !search.oneFilesystem && !search.git && !search.locate && search.follow !== "nothing";
  if (
    !start ||
    top === undefined ||
    otherStarts.length > 0 ||
    !isSimple ||
    !test ||
    first?.kind !== "text"
  )
    return undefined;
  // A link on the way to the new start would lead a step that changes files out of the tree.
  const isCareful = actionsOf(search).some((step) => traitsOf(step).canFail);
  const folders = fixedPrefix([first]).slice(0, isCareful ? 1 : undefined);
  const isEntered = (name: string): boolean =>
    !/^\.{0,2}$/.test(name) && answerOn({ word: name, name }, search.skip) === false;
  const steers = actionsOf(search).some((step) => traitsOf(step).steersWalk);
  if (folders.length === 0 || !folders.every(isEntered) || steers) return undefined;
  if (leavesOf(search).some((leaf) => leaf !== test && mindsStart(leaf))) return undefined;

  const prefix = folders.join("/");
  const text = first.text.slice(prefix.length + 1);
  const below = { ...test, globs: [text === "" ? rest : [{ ...first, text }, ...rest]] };
  return {
    ...search,
    starts: [{ ...start, text: [`${top === "/" ? "" : top}/${prefix}`] }],
    follow: search.follow === "links" ? "links" : "nothing",
    where: junction(
      "and",
      tests.map((other) => (other === test ? below : other)),
    ),
  };
}
