import { splitNameTests } from "./name-filters.ts";
import { pruningSteps } from "./pruning.ts";
import {
  actionsOf,
  conditionsOf,
  hasEffects,
  isConstant,
  leavesOf,
  traitsOf,
  type Query,
  type Search,
  type Sorting,
} from "../../grammar/ir/index.ts";
import { leavesOnDirectories } from "../../grammar/ir/reach.ts";
import type { Frame, Scope } from "./scope.ts";
import { BOUNDS } from "./actions.ts";
import { mustFinish } from "./endings.ts";
import { conditionCode, stepsCode } from "./steps.ts";
import {
  all,
  ifThen,
  list,
  propertyKey,
  stringLiteral,
  type Block,
  type Condition,
} from "./syntax.ts";
import { timeCode, typeCondition } from "./tests.ts";
import { amountCode, checkCode, PARAMETER_TYPES, pathCode } from "./values.ts";

function startsCode(scope: Scope, { starts }: Search): string {
  const codes = starts.map((start) => {
    const code = pathCode(scope, start);
    return code.startsWith('"') ? code : scope.constant("start", scope.call("startPath", code));
  });
  return `[${codes.join(", ")}]`;
}

function predicate(scope: Scope, name: string, build: () => Condition): Block {
  const { body: condition, pauses } = scope.inFunction(build);
  if (!pauses) return [{ before: `${name}: (entry) => `, condition, after: "," }];
  return [`*${name}(entry) {`, [{ before: "return (", condition, after: ");" }], "},"];
}

function enterCode(scope: Scope, parts: readonly string[]): Block {
  return parts.length > 0 ? predicate(scope, "enter", () => all(parts)) : [];
}

function selection(scope: Scope, { types, depth: { min, max }, where }: Search): Condition {
  const mayExcludeStart = max !== undefined && (typeof max === "number" ? max : max.offset) < 0;
  return all([
    typeCondition(types),
    min === 0 ? "true" : `entry.depth >= ${amountCode(scope, min)}`,
    mayExcludeStart ? `entry.depth <= ${amountCode(scope, max)}` : "true",
    conditionCode(scope, where),
  ]);
}

function actions(scope: Scope, { steps }: Search): Block {
  const code = stepsCode(scope, steps);
  const reads = [...scope.lateReads].map((read) => `${read}; // while it is still there`);
  return [...reads, ...code];
}

function sortKey(scope: Scope, { key }: Sorting): string[] {
  switch (key) {
    case "path":
      return [];
    case "name":
      return [scope.call("bytewise", "entry.name")];
    case "size":
      return [`${scope.read("stat")}.size`];
    case "modified":
      return [`Math.floor(${timeCode(scope, "modified")} / 1000)`];
  }
}

/** The statement that sets an entry aside, and the list of those that are then due. */
function setAside(scope: Scope, search: Search): { add: string; due: string } {
  if (!search.sorted) {
    const chosen = scope.declare("const", "chosen", scope.emptyList("Entry"));
    return { add: `${chosen}.push(entry);`, due: chosen };
  }
  const dropped = search.exceptFirst && amountCode(scope, search.exceptFirst.count);
  const limit = search.limit && amountCode(scope, search.limit.count);
  const most = limit ? [dropped ? `${dropped} + ${limit}` : limit] : [];
  const order = search.sorted.descending ? '"descending"' : '"ascending"';
  const ranked = scope.declare("const", "ranked", scope.call("ranking", order, ...most));
  return {
    add: `${ranked}.add(${["entry", ...sortKey(scope, search.sorted)].join(", ")});`,
    due: `${ranked}.entries()${dropped ? `.slice(${dropped})` : ""}`,
  };
}

/** What the walk does with a selected entry, and what is left to do after the walk. */
function delivery(scope: Scope, search: Search): { during: Block; after: Block } {
  // Steps that make entries wait for the walk to end, so that it cannot meet what they make.
  if (search.sorted || leavesOf(search).some((leaf) => traitsOf(leaf).makesEntries)) {
    const { add, due } = setAside(scope, search);
    const during = [add, ...stepsCode(scope, pruningSteps(search.steps))];
    const movesDirectories = leavesOnDirectories(search).some(
      (leaf) => traitsOf(leaf).entry === "moved",
    );
    const entries = movesDirectories ? scope.call("contentsFirst", due) : due;
    const { body, pauses } = scope.inFunction(() => actions(scope, search));
    const opening = pauses ? "function* (entry) {" : "(entry) => {";
    return {
      during,
      after: [`yield* ${scope.use("visitEach")}(${entries}, ${opening}`, body, "});"],
    };
  }
  if (!search.limit) return { during: actions(scope, search), after: [] };
  const limit = amountCode(scope, search.limit.count);
  const left = scope.declare("let", "wanted", limit);
  if (!/^[1-9][\d_]*$/.test(limit)) scope.prepare(`search.stopped = ${left} === 0;`);
  return { during: [`search.stopped = --${left} === 0;`, ...actions(scope, search)], after: [] };
}

/** Whether threads can share the search: it only prints, and no entry depends on another. */
function isParallel(search: Search): boolean {
  const onlyPrints = actionsOf(search).every(
    (action) =>
      action.kind === "prune" ||
      (["print", "printLines", "list"].includes(action.kind) && !("to" in action && action.to)),
  );
  const isOrdered =
    search.sorted ?? search.limit ?? (search.childrenFirst || search.follow === "links");
  return onlyPrints && !isOrdered && !conditionsOf(search).some(hasEffects);
}

/** The start of the call that brings up the candidates. */
function sourceCall(scope: Scope, search: Search, starts: string): string {
  if (search.git) {
    const which = search.git.tracked ? '"tracked"' : '"unignored"';
    return `${scope.use("fromGit")}(search, ${starts}, ${which}`;
  }
  if (!search.locate) {
    return `${scope.use(scope.mode === "real" && isParallel(search) ? "walkInParallel" : "walk")}(search, ${starts}`;
  }
  const { database } = search.locate;
  const source = database
    ? scope.call("database", "search", pathCode(scope, database))
    : scope.call("defaultDatabases", "search");
  return `${scope.use("locate")}(search, ${starts}, ${scope.constant("index", source)}`;
}

function traversal(scope: Scope, search: Search): Block {
  const starts = startsCode(scope, search);
  const skip = isConstant(search.skip, false)
    ? []
    : predicate(scope, "skip", () => conditionCode(scope, search.skip));
  const nameTests = splitNameTests(scope, search);
  const visit = scope.inFunction(() => {
    const selected = selection(scope, { ...search, where: nameTests.others });
    const { during, after } = delivery(scope, search);
    return { code: ifThen(selected, during), after };
  });

  const sameFilesystem = search.oneFilesystem ? [scope.call("onSameFilesystem", "entry")] : [];
  const remembers =
    search.childrenFirst && search.types.includes("directory") && scope.uses.has("stat");
  const enter = enterCode(scope, [
    ...(search.depth.max === undefined
      ? []
      : [`entry.depth < ${amountCode(scope, search.depth.max)}`]),
    ...sameFilesystem,
    ...(search.follow === "links" ? [`!${scope.call("closesLoop", "entry")}`] : []),
    ...(remembers ? [scope.call("remember", "entry")] : []),
  ]);

  const sharesSkip = actionsOf(search).some((step) => step.kind === "delete" && step.recursive);
  const bounds = [...skip, ...enterCode(scope, sameFilesystem)];
  const plan: Block = [
    ...(search.follow === "starts" ? [] : [`follow: "${search.follow}",`]),
    ...(search.childrenFirst ? ["childrenFirst: true,"] : []),
    ...(sharesSkip && skip.length > 0 ? [`skip: ${BOUNDS}.skip,`] : skip),
    ...enter,
    ...nameTests.members,
    `${visit.pauses ? "*" : ""}visit(entry) {`,
    visit.body.code,
    "},",
  ];
  const declaration = () => `const ${BOUNDS}${scope.annotation("Bounds")} = {`;
  return [
    ...(!sharesSkip
      ? []
      : bounds.length > 0
        ? [declaration(), bounds, "};"]
        : [`${declaration()}};`]),
    `yield* ${sourceCall(scope, search, starts)}, {`,
    plan,
    "});",
    ...visit.body.after,
  ];
}

/** The real steps, with what has to stand around them. */
function carriedOut(scope: Scope, search: Search, frame: Frame, steps: Block): Block {
  const traits = leavesOf(search).map(traitsOf);
  const tally = traits.some(({ changesFiles }) => changesFiles);
  const start = [...frame.effects, ...(tally ? [`${scope.call("tallyChanges", "search")};`] : [])];
  const work = [...steps, ...frame.commands, ...frame.counts];
  if (!traits.some(({ entry, makesEntries }) => makesEntries || entry === "edited"))
    return [...start, ...work];
  return [...start, `yield* ${scope.use("tidyOnSignal")}(search, function* () {`, work, "});"];
}

function inMode(scope: Scope, search: Search, walk: Block): Block {
  const { frame } = scope;
  if (scope.mode === "real") return carriedOut(scope, search, frame, walk);
  const listing = [...frame.effects, ...walk, ...frame.commands, ...frame.counts];
  if (scope.mode === "dry-run") {
    const end = `${scope.call("endDryRun", "search", "rehearsal")};`;
    return [
      `const rehearsal = ${scope.call("dryRun", "search", scope.remarks())};`,
      ...listing,
      end,
    ];
  }
  return [
    `const proposal = new ${scope.call("Proposal", "search")};`,
    "const { rehearsal } = proposal;",
    ...listing,
    "if (!(yield* proposal.ask())) return;",
    ...carriedOut(scope, search, scope.agreedFrame, ["yield* proposal.carryOut();"]),
  ];
}

function runBody(scope: Scope, { search, parameters }: Query): Block {
  let walk = traversal(scope, search);
  if (scope.uses.has("stop"))
    walk = [`yield* ${scope.use("untilStopped")}(function* () {`, walk, "});"];
  const isHeld =
    scope.uses.has("checkedParent") || leavesOf(search).some((leaf) => traitsOf(leaf).changesFiles);
  const holding = isHeld ? [`${scope.call("holdDirectories", "search")};`] : [];
  const json = scope.style === "json" ? [`${scope.call("printAsJson", "search")};`] : [];
  const work = [...holding, ...json, ...inMode(scope, search, walk)];
  // The optimizer may have dropped a parameter's last use, but a bad value is still an error.
  for (const { name, type } of parameters) {
    if (!scope.checked.has(`${name} ${PARAMETER_TYPES[type].check}`)) {
      scope.prepare(`${checkCode(scope, name, PARAMETER_TYPES[type].check)};`, "parameters");
    }
  }
  return [...scope.checks(), ...work];
}

/** The members of the runtime's `Query` for this query. */
export function queryMembers(scope: Scope, query: Query): Block {
  const body = runBody(scope, query);
  const defaults = query.parameters.map(
    ({ name, default: value }) =>
      `${propertyKey(name)}: ${value === undefined ? "undefined" : stringLiteral(value)}`,
  );
  return [
    ...(defaults.length > 0 ? [`parameters: ${list("{", defaults, "}", 80)},`] : []),
    ...(scope.mode !== "dry-run" && mustFinish(query.search) ? ["mustFinish: true,"] : []),
    `*run(${defaults.length + scope.checked.size > 0 ? "search, given" : "search"}) {`,
    body,
    "},",
  ];
}
