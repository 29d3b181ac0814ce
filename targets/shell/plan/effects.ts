// What a search's steps do that bears on how it may be carried out.
import {
  actionsOf,
  conditionsOf,
  type Expression,
  hasEffects,
  isLeaf,
  type NodeOf,
  operandsOf,
  type Search,
  someExpression,
  type Traits,
  traitsOf,
} from "../../../grammar/ir/index.ts";

/** A step, a test, or anything else that has a kind. */
interface Kinded {
  readonly kind: string;
}

const having =
  (holds: (traits: Traits) => boolean) =>
  (node: Kinded): boolean =>
    isLeaf(node) && holds(traitsOf(node));

export const changesFiles = having((traits) => traits.changesFiles);
export const makesEntries = having((traits) => traits.makesEntries);
export const runsLater = having(({ runs }) => runs === "later");
export const writesAtEnd = having(({ writes }) => writes === "end");
export const isPrune = ({ kind }: Kinded): boolean => kind === "prune";
export const isStop = ({ kind }: Kinded): boolean => kind === "stop";

export const isWriter = (node: Kinded): node is NodeOf<"print" | "list" | "printLines"> =>
  having(({ writes }) => writes === "each")(node);

export const isParallelRun = (node: Kinded): boolean =>
  isLeaf(node) && node.kind === "run" && node.parallel !== undefined;

const runs = having((traits) => traits.runs !== "never");

export const runsCommands = (search: Search): boolean =>
  conditionsOf(search).some(hasEffects) || actionsOf(search).some(runs);

export const mayChangeFiles = (search: Search): boolean =>
  actionsOf(search).some((step) => changesFiles(step) || runs(step));

/** It looks around afresh, so under `children first` it sees what the steps did inside the entry. */
export const isLive = (expression: Expression): boolean =>
  someExpression(
    expression,
    having(({ readsDirectories }) => readsDirectories),
  );

/** The steps may change a directory before the directory itself is tested. */
export const changesDirectories = (search: Search): boolean =>
  search.childrenFirst &&
  !search.sorted &&
  search.types.includes("directory") &&
  mayChangeFiles(search) &&
  !actionsOf(search).some(makesEntries);

/** Whether a no from the test can bring an entry to a step that changes files, so that an error must not pass for one. */
export const mayActOnNo = (search: Search, test: Expression): boolean =>
  mayChangeFiles(search) && !operandsOf("and", search.where).includes(test);
