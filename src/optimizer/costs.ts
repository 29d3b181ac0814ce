import type { FileType, Glob, NodeOf, Test } from "../../grammar/ir/index.ts";

/** Some targets start a process for a test. Those tests go last whatever their odds. */
export const TIER = { builtIn: 0, probesFile: 1, readsFile: 2 } as const;

export interface Estimate {
  readonly cost: number;
  /** The chance that the test is true. */
  readonly odds: number;
  readonly tier: number;
}

// Costs and odds are bfs's, but for regexes, `exists` and `contains`, which it does not rate.
const COST = { entry: 40, glob: 400, regex: 800, stat: 1000, empty: 2000, read: 100_000 } as const;
const RARE = 0.01;
const EVEN = 0.5;

const TYPE_ODDS: Record<FileType, number> = {
  file: 0.859772,
  directory: 0.114475,
  link: 0.0256816,
  character: 5.0e-5,
  socket: 1.2e-5,
  block: 7.2e-6,
  pipe: 2.5e-6,
};
const ACCESS_ODDS = { readable: 0.99, writable: 0.8, executable: 0.2 } as const;

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
const typeOdds = (types: readonly FileType[]): number => sum(types.map((type) => TYPE_ODDS[type]));

/** A list of alternatives counts as one wildcard at most, so that it stays ahead of a `stat`. */
function globOdds(globs: readonly Glob[]): number {
  const isLiteral = (glob: Glob): boolean => glob.every((part) => part.kind === "text");
  return Math.min(EVEN, sum(globs.map((glob) => (isLiteral(glob) ? 0.1 : EVEN))));
}

function comparisonOdds({ measure, operator, amount }: NodeOf<"compare">): number {
  if (measure === "hardlinks" && typeof amount === "number") {
    const admitsOne = {
      "<": 1 < amount,
      "<=": 1 <= amount,
      "=": 1 === amount,
      "!=": 1 !== amount,
      ">=": 1 >= amount,
      ">": 1 > amount,
    };
    return admitsOne[operator] ? 1 - RARE : RARE;
  }
  if (measure === "depth") return EVEN;
  return operator === "=" ? RARE : operator === "!=" ? 1 - RARE : EVEN;
}

const rated = (cost: number, odds: number, tier: number = TIER.builtIn): Estimate => ({
  cost,
  odds,
  tier,
});

type TestsByKind = { [Kind in Test["kind"]]: NodeOf<Kind> };

const ESTIMATES: { [Kind in Test["kind"]]: (test: TestsByKind[Kind]) => Estimate } = {
  type: ({ types }) => rated(COST.entry, typeOdds(types)),
  hidden: () => rated(COST.entry, RARE),
  glob: ({ globs }) => rated(COST.glob, globOdds(globs)),
  matches: () => rated(COST.regex, EVEN),
  compare: (test) => rated(test.measure === "depth" ? COST.entry : COST.stat, comparisonOdds(test)),
  within: () => rated(COST.stat, EVEN),
  since: () => rated(COST.stat, EVEN),
  relativeAge: () => rated(COST.stat, EVEN),
  sameAs: () => rated(COST.stat, RARE),
  ownedBy: ({ principal }) => rated(COST.stat, principal.kind === "unlisted" ? RARE : EVEN),
  mode: () => rated(COST.stat, EVEN),
  empty: () => rated(COST.empty, RARE),
  access: ({ permission }) => rated(COST.stat, ACCESS_ODDS[permission], TIER.probesFile),
  broken: () => rated(COST.stat, RARE, TIER.probesFile),
  leadsTo: ({ types }) => rated(COST.stat, typeOdds(types), TIER.probesFile),
  exists: () => rated(COST.stat, EVEN, TIER.probesFile),
  contains: () => rated(COST.read, EVEN, TIER.readsFile),
};

export function estimateTest<Kind extends Test["kind"]>(
  kind: Kind,
  test: TestsByKind[Kind],
): Estimate {
  return ESTIMATES[kind](test);
}
