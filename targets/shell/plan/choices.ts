/** The choices that shape a whole command, each with the reason that `explain` gives for it. */
export const CHOICES = {
  everyStatus: "a shell keeps only the last command's status, so every failure is gathered",
  bytes: "find runs with LC_ALL=C, so that it reads names and writes dates alike in every locale",
  temporaryDirectory: "several temporary files are needed, so they get a directory",
  hiddenTemporary: "the search could meet its own temporary file, so that is ruled out",
  findPerStart: "each start path gets a find of its own, since the order or the start matters",
  reversed: "the entries are all tested before a step changes the directories that hold them",
  resolved: "a script's own find has no -H to follow a reference file by",
  frozen: "the steps may change a reference file, so it is read before the search",
  scripted: "find's operators cannot hold these steps, so a script does them",
  execBatches: "the steps cannot share one list for xargs, so -exec … + makes the batches",
  xargsBatches: "BusyBox would drop a batch after a failure, so xargs makes the batches",
  postponed: "a script has one list of arguments, so commands with {paths} run after the walk",
} as const;

export type Choice = keyof typeof CHOICES;

/** How the entries come to the steps. */
export const SHAPES = {
  find: "one find walks the tree and does the steps",
  list: "find lists the entries, and a pipeline does the rest",
  lines: "find writes a line for each entry, and a pipeline works on the lines",
  git: "git lists the paths, find tests them, and a pipeline does the rest",
  locate: "locate lists the paths, find tests them, and a pipeline does the rest",
} as const;

export type Shape = keyof typeof SHAPES;

/** Every choice of strategy for one query on one target. */
export interface Plan {
  /** It may assume that names hold no newline, and need not report every failure. */
  readonly isPlain: boolean;
  readonly shape: Shape;
  readonly choices: readonly Choice[];
  /** find does it all, with no program but the user's own commands. */
  readonly isNative: boolean;
}

/** The plan in words, a sentence for each choice. */
export const describePlan = ({ shape, choices, isNative }: Plan): string[] => [
  shape === "find" && !isNative ? `${SHAPES.find}, with other programs to help` : SHAPES[shape],
  ...choices.map((choice) => CHOICES[choice]),
];
