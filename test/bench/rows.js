// What is measured. A row's first contender is findc's; `against` lists the peers that its time is
// divided by (of several, the fastest), and the most that the ratio should be.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  cli,
  fd,
  generatedModule,
  generatedShell,
  library,
  node,
  output,
  peer,
  ripgrep,
  shell,
  within,
} from "./contenders.js";
import { DEEP_LEVELS, GENERATED_ENTRIES, RARE_NAME, WIDE_ENTRIES } from "./fixtures.js";
import { LIBRARIES } from "./tools.js";

const MOST_GROWTH = 12;
const MOST_MEGABYTES = 150;

const NAMES = { query: 'files where "*.h"', find: [".", "-type", "f", "-name", "*.h"] };
const SIZES = { query: "files where size > 100 KiB", find: [".", "-type", "f", "-size", "+100k"] };
const TEXT = { query: 'files where contains "FIXME"' };
const greps = [peer("GNU grep", "-rlF", "FIXME", "."), ripgrep("-lF", "FIXME", ".")];
const finds = ({ find }) => [peer("GNU find", ...find), peer("bfs", ...find)];
const libraries = LIBRARIES.flatMap((name) => [library(name, "sync"), library(name, "async")]);
const slow = (contender) => ({ ...contender, slow: true });
const untimed = (contender) => ({ ...contender, untimed: true });

const versus = (label, target) => ({ label, peers: [label], target });
const versusGreps = (target) => [
  { ...versus("GNU grep", target), label: "`grep -rlF`" },
  versus("ripgrep"),
];
const fastestLibrary = (target) => ({
  label: "the fastest library",
  peers: libraries.map(({ name }) => name),
  target,
});

/** A generated module against other programs, in one of the places. */
const moduleRow = (id, { query }, place, peers, against, extra) => ({
  id,
  work: `JS: \`${query}\``,
  place,
  against,
  contenders: ({ places, scratch }) =>
    within(places[place](), generatedModule(query, scratch), ...peers),
  ...extra,
});

const BEST = "hand-written find";
const bestOnly = [versus(BEST, 1.1)];

const shellRow = (id, query, place, commands, against, extra) => ({
  id,
  work: `shell: \`${query}\``,
  place,
  against,
  contenders: ({ places }) => within(places[place](), generatedShell(query), ...commands),
  ...extra,
});

const TYPED = "the typed command";
const typedRow = (id, query, command) =>
  shellRow(id, query, "real", [shell(TYPED, command)], [versus(TYPED, 1.5)]);
const sortedBy = (directive) =>
  `find . -type f -exec stat -c '${directive} %n' {} + | sort -n | cut -d ' ' -f 2-`;

/** The same work on something ten times as large. `at` gives findc, and who vouches for its answer. */
const growthRow = (id, work, at, extra) => ({
  id,
  work,
  isGrowth: true,
  against: [versus("a tenth", MOST_GROWTH)],
  contenders: (context) =>
    [
      ["findc", "generated"],
      ["a tenth", "tenth"],
    ].flatMap(([name, place]) => {
      const [subject, ...judges] = at(place, context);
      return [slow({ ...subject, name }), ...judges.map(untimed)];
    }),
  ...extra,
});

const treeGrowthRow = (id, { query }, judge) =>
  growthRow(
    id,
    `JS: \`${query}\``,
    (place, { places, scratch }) => within(places[place](), generatedModule(query, scratch), judge),
    { megabytes: MOST_MEGABYTES },
  );

function locating(place, { places, scratch }) {
  const [root, database] = [places[place](), join(scratch, `${place}.db`)];
  if (!existsSync(database)) output("index", root, "-o", database);
  const values = ["--set", `root=${root}`];
  const rare = `where "${RARE_NAME}"`;
  return within(
    root,
    cli(
      "findc",
      "run",
      `files in $root from locate $db ${rare}`,
      ...values,
      "--set",
      `db=${database}`,
    ),
    peer("GNU locate", "-d", database, "--basename", RARE_NAME),
    cli("findc's walk", "run", `files in $root ${rare}`, ...values),
  );
}

const FROM_GIT = 'files from git where "*.js"';

/** The plain walk also finds the ignored files, so its answer is held against find's. */
function inProject(root, scratch) {
  const everything = (contender) => ({ ...contender, question: "with ignored files" });
  const walk = (name, query) => ({ ...generatedModule(query, scratch), name });
  return within(
    root,
    generatedModule(FROM_GIT, scratch),
    everything(walk("findc's walk", 'files where "*.js"')),
    everything(untimed(peer("GNU find", ".", "-type", "f", "-name", "*.js"))),
    walk("findc's walk with `skip`", 'files skip ".git" or "node_modules" where "*.js"'),
    peer("fd", "--hidden", "--case-sensitive", "-tf", "-g", "*.js"),
  );
}

const compileGrowthRow = (id, unit, count, sourceOf) =>
  growthRow(
    id,
    `\`findc compile\`, ${count.toLocaleString("en")} ${unit}`,
    (place, { scratch }) => {
      const file = join(scratch, `${place}.findc`);
      writeFileSync(file, sourceOf([...Array(place === "tenth" ? count / 10 : count).keys()]));
      return [{ ...cli("findc", "-f", file), question: place }];
    },
  );

const condition = (index) => `"*.x${index}" and size > ${index}`;

/** Runs of a few milliseconds need more rounds for a steady median. */
const BRIEF = { repeat: 6 };
/** So do two commands that do nearly the same. */
const CLOSE = { repeat: 3 };
const BOUNDED = { megabytes: MOST_MEGABYTES };

export const ROWS = [
  {
    id: "compile",
    work: "`findc compile`, one query",
    against: [versus("`node -e 0`", 2)],
    contenders: () => [
      { ...cli("findc", 'files skip ".git" where "*.{c,h}" and size > 10 KiB'), question: "code" },
      node("`node -e 0`", "-e", "0"),
    ],
    ...BRIEF,
  },
  moduleRow(
    "names",
    NAMES,
    "real",
    [...finds(NAMES), fd("-g", "*.h"), ...libraries],
    [versus("GNU find", 0.9), fastestLibrary(0.8), versus("bfs"), versus("fd")],
  ),
  moduleRow(
    "names-large",
    NAMES,
    "generated",
    [...finds(NAMES), fd("-g", "*.h"), ...LIBRARIES.map((name) => slow(library(name, "async")))],
    [versus("GNU find"), fastestLibrary(), versus("bfs", 1.5), versus("fd")],
  ),
  moduleRow(
    "sizes",
    SIZES,
    "real",
    [...finds(SIZES), fd("--size", "+102401b")],
    [versus("GNU find", 1.4), versus("bfs"), versus("fd")],
  ),
  moduleRow("contains-small", TEXT, "headers", greps, versusGreps(1.3), BRIEF),
  moduleRow("contains", TEXT, "real", greps.map(slow), versusGreps(1.3)),
  {
    id: "git",
    work: `JS: \`${FROM_GIT}\``,
    place: "project",
    against: [versus("findc's walk", 0.33), versus("findc's walk with `skip`"), versus("fd")],
    contenders: ({ places, scratch }) => inProject(places.project(), scratch),
    ...CLOSE,
  },

  shellRow(
    "shell-prefix",
    'files where "include/linux/**/*.h"',
    "real",
    [
      slow(shell("find with `-path`", "find . -type f -path './include/linux/*.h'")),
      shell(BEST, "find include/linux -type f -name '*.h'"),
    ],
    [versus("find with `-path`", 0.1), ...bestOnly],
    BRIEF,
  ),
  shellRow(
    "shell-contains",
    'files in include/linux where contains "define"',
    "real",
    [
      slow(
        shell(
          "`-exec grep -q … \\;`",
          "find include/linux -type f -exec grep -qF define {} \\; -print",
        ),
      ),
      shell(BEST, "find include/linux -type f -exec grep -lF define {} +"),
    ],
    [versus("`-exec grep -q … \\;`", 0.05), ...bestOnly],
    BRIEF,
  ),
  shellRow(
    "shell-names",
    NAMES.query,
    "real",
    [shell(BEST, "find . -type f -name '*.h'")],
    bestOnly,
    CLOSE,
  ),
  shellRow(
    "shell-sizes",
    SIZES.query,
    "real",
    [shell(BEST, "find . -type f -size +100k")],
    bestOnly,
    CLOSE,
  ),
  shellRow(
    "shell-exclude",
    'files where "*.h" and not "lib/**"',
    "real",
    [shell(BEST, "find . -path ./lib -prune -o -type f -name '*.h' -print")],
    bestOnly,
    CLOSE,
  ),
  typedRow(
    "shell-lines",
    'files where "*.h" print lines "FIXME"',
    "find . -type f -name '*.h' -exec grep -HInF FIXME {} +",
  ),
  typedRow("shell-by-size", "files sorted by size", sortedBy("%s")),
  typedRow("shell-by-time", "files sorted by modified", sortedBy("%Y")),
  typedRow(
    "shell-modes",
    'files print "{mode} {path}"',
    "find . -type f -exec stat -c '%a %n' {} +",
  ),

  {
    id: "locate",
    work: "`findc run`, a rare name `from locate`",
    place: "generated",
    against: [versus("findc's walk", 0.2), versus("GNU locate")],
    contenders: (context) => locating("generated", context),
  },

  moduleRow(
    "wide",
    NAMES,
    "wide",
    [peer("GNU find", ...NAMES.find)],
    [versus("GNU find")],
    BOUNDED,
  ),
  moduleRow(
    "deep",
    NAMES,
    "deep",
    [peer("GNU find", ...NAMES.find)],
    [versus("GNU find")],
    BOUNDED,
  ),
  moduleRow("huge", TEXT, "huge", greps, versusGreps(), BOUNDED),

  treeGrowthRow("growth-names", NAMES, peer("GNU find", ...NAMES.find)),
  treeGrowthRow("growth-sizes", SIZES, peer("GNU find", ...SIZES.find)),
  growthRow("growth-locate", "`findc run`, a rare name `from locate`", locating, BOUNDED),
  compileGrowthRow(
    "growth-tests",
    "alternatives",
    20_000,
    (all) => `files where ${all.map(condition).join(" or ")}`,
  ),
  compileGrowthRow("growth-queries", "queries", 5000, (all) =>
    all.map((index) => `query q${index} { files where ${condition(index)} }`).join("\n"),
  ),
];

export const PLACE_NAMES = {
  real: "real tree",
  headers: "the real tree's `include`",
  generated: `generated tree of ${GENERATED_ENTRIES.toLocaleString("en")}`,
  project: "a project with 100,000 ignored files",
  wide: `one directory of ${WIDE_ENTRIES.toLocaleString("en")}`,
  deep: `a tree ${DEEP_LEVELS.toLocaleString("en")} deep`,
  huge: "one file of 2 GiB",
};
