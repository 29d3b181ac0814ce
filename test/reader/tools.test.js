import { test } from "uvu";
import * as assert from "uvu/assert";
import { translate } from "../../src/convert.ts";
import { readScript } from "../../src/reader/index.ts";
import { applyEdits } from "../../src/translate/edits.ts";
import { judgeCommand } from "../../src/translate/index.ts";
import { isTool, resolveDialect } from "../../targets/dialects/index.ts";
import { testIf } from "../support/programs.js";
import { runBesideFiles as run, toolsOf } from "./running.js";

const raw = String.raw;

function judge(script, target) {
  const { commands } = readScript(script, { allCommands: true });
  const command = commands.find(({ program }) => isTool(program));
  return judgeCommand(command, resolveDialect(target));
}

/** The system that it was written for, the command, the targets, and its mend. */
const MENDS = [
  ["gnu", "head -n -1 f", "macos", "sed '$d' f"],
  [
    "gnu",
    "head -n -2 <f",
    "gnu,macos,toybox",
    "awk -v n=2 '{ a[NR] = $0 } NR > n { print a[NR - n] }' <f",
  ],
  ["gnu", "head -c 2K 'g h'", "macos,busybox", "head -c 2048 'g h'"],
  ["gnu", "head --lines=2 f", "busybox", "head -n 2 f"],
  ["gnu", "head f -n 1", "macos", "head -n 1 f"],
  ["macos", "tail -r f", "gnu,macos", "sed '1!G;h;$!d' f"],
  ["gnu", "sort --reverse --key=2 f", "busybox", "sort -r -k 2 f"],
  ["gnu", 'cut --delimiter="b" --fields 2 f', "macos", 'cut -d "b" -f 2 f'],
  ["gnu", "du --summarize d | cut -f 2", "macos", "du -k -s d | cut -f 2"],
  ["gnu", "du --max-depth=0 -h d | cut -f 2", "macos", "du -d 0 -h d | cut -f 2"],
  ["gnu", "cp -t d/ f 'g h'", "macos", "cp f 'g h' d/."],
  ["gnu", "mv -t none f", "macos", "mv f none/."],
  ["gnu", "cp --archive --reflink=auto f k", "macos", "cp -a f k"],
  ["gnu", "echo f | xargs mv -t d", "gnu,macos", `echo f | xargs sh -c 'mv "$@" d/.' sh`],
  ["gnu", "readlink --canonicalize /", "macos", "readlink -f /"],
  ["gnu", "basename --suffix=.c a.c b.c", "macos", "basename -s .c a.c b.c"],
  [
    "gnu",
    "touch -d 2020-01-02 f; date -r f +%s",
    "macos,busybox",
    "touch -t 202001020000 f; date -r f +%s",
  ],
  ["gnu", "date -d @86400 +%F", "macos", "date -r 86400 +%F"],
  ["macos", "date -r 86400 +%F", "gnu", "date -d @86400 +%F"],
  ["gnu", "date +%F --date='3 days ago'", "macos", "date -v-3d +%F"],
  ["gnu", 'n=2; date -d "$n weeks ago" +%F', "macos", 'n=2; date -v-"$n"w +%F'],
  ["macos", "date -v+1d +%F", "gnu", "date -d '+1 day' +%F"],
  ["gnu", "date -d 2020-01-02 +%s", "macos", "date -j -f '%F %T' '2020-01-02 00:00:00' +%s"],
  ["gnu", "date -d '48 hours ago' +%F", "busybox", 'date -d "@$(($(date +%s) - 48 * 3600))" +%F'],
  [
    "gnu",
    "echo $(date -d yesterday +%F)",
    "gnu,macos",
    "echo $(date -d '-1 day' +%F 2>/dev/null || date -v-1d +%F)",
  ],
  ["gnu", "stat -c %Y f | cat", "gnu,macos", "{ stat -c %Y f 2>/dev/null || stat -f %m f; } | cat"],
  [
    "gnu",
    "TZ=EST5 date -d @1 +%F",
    "gnu,macos",
    "{ TZ=EST5 date -d @1 +%F 2>/dev/null || TZ=EST5 date -r 1 +%F; }",
  ],
  [
    "gnu",
    raw`k=b; sed "s/^$k\s\+//" f`,
    "macos",
    raw`k=b; sed "s/^\${k}[[:space:]]\{1,\}//" f`.replace("\\$", "$"),
  ],
  [
    "gnu",
    "stat -c '%s $x' f 'g h'",
    "gnu,macos",
    raw`sh -c 'stat -c %s / >/dev/null 2>&1 && exec stat -c "%s \$x" "$@"; stat -f "%z \$x" "$@"' sh f 'g h'`,
  ],
  [
    "gnu",
    "printf axb | xargs -0 -d x echo",
    "macos",
    raw`printf axb | LC_ALL=C tr x '\0' | xargs -0 echo`,
  ],
  ["gnu", "printf axb | xargs -d x -0 echo", "macos", "printf axb | xargs -0 echo"],
  ["gnu", "stat -c %a f", "macos", "stat -f %Lp f"],
  ["gnu", "sed -i 's/a/b/' f", "macos", "sed -i '' 's/a/b/' f"],
  ["gnu", raw`sed 's/\t/,/' f`, "gnu,openbsd", "sed 's/\t/,/' f"],
  ["gnu", "grep -C 1 --invert-match b f", "gnu,openbsd", "grep -C1 -v b f"],
];

for (const [from, script, target, expected] of MENDS) {
  testIf(
    test,
    toolsOf(from),
    from,
  )(`${script} on ${target}`, () => {
    const { problems, rewrite } = judge(script, target);
    assert.ok(problems.length > 0);
    assert.is(applyEdits(script, rewrite.edits), expected);
    const result = run(script, from);
    for (const system of resolveDialect(target).systems.filter(toolsOf))
      assert.equal(run(expected, system), result, system);
  });
}

for (const [script, target, problem] of [
  ["cp --parents a b", "macos", /cp --parents/],
  ["readlink -m a", "alpine", /readlink -m/],
  ["sort -h", "busybox", /sort -h/],
  ["head -n -2 a b", "macos", /negative count/],
  ["date -d '1 month ago'", "macos", /date -d/],
  ["date -d yesterday", "alpine", /cannot read yesterday/],
  ["date +%s%N", "macos", /%N/],
  ["date -d @$(cat n)", "gnu,macos", /date -d/],
  ["touch -d '1 hour ago' f", "macos", /touch -d/],
  [raw`stat --printf '%s\r\n' f`, "macos", /--printf/],
  ["xargs -I NAME grep -lZ NAME f", "busybox", /grep -Z/],
  ["sed s/a/b/I", "openbsd", /ignore case/],
  ["grep --include='*.c' -r x .", "openbsd", /--include/],
]) {
  test(`${script} has no mend for ${target}`, () => {
    const { problems, rewrite } = judge(script, target);
    assert.match(problems[0].message, problem);
    assert.ok(rewrite.refusal);
  });
}

test("what works everywhere is passed", () => {
  const script = raw`head -5 f; tail -n +2 f; sort -rn f -k 2; cut -d: -f1; du -sh d; readlink -f x
    date -u +%%N; date -r "$x"; touch -d "$when" f; sed $flags -e p f; stat -f /; cp "$@" -R a b
    sed -e '/a/{' -e p -e '}' f
    stat -c %s f 2>/dev/null || stat -f %z f; t=$(date -d @1 || date -r 1); basename "$x" -suffix`;
  const { commands } = readScript(script, { allCommands: true });
  assert.is(commands.length, 14);
  const said = commands.flatMap(
    (command) => judgeCommand(command, resolveDialect("gnu,macos")).problems,
  );
  assert.equal(said, []);
});

for (const [script, expected] of [
  ["find . | sort | head -n -1", "find . | sort | sed '$d'"],
  [
    'find -type f | while read -r f; do stat -c %s "$f"; done',
    'find . -type f | while read -r f; do stat -f %z "$f"; done',
  ],
  [
    'while read -r f; do du -s "$f"; done < <(find -name a)',
    'while read -r f; do du -k -s "$f"; done < <(find . -name a)',
  ],
  [
    'for f in $(find .); do head "$f" -n 1; done; head f -n 1',
    'for f in $(find .); do head -n 1 "$f"; done; head f -n 1',
  ],
  ['find . -name "`date -d @1 +%F`*"', 'find . -name "`date -r 1 +%F`*"'],
  ['find . -xtype f -name "$(date -d @1 +%F)"', undefined],
  ["find . -exec cp -t d {} +", `find . -exec sh -c 'cp "$@" d/.' sh {} +`],
  [raw`find . -exec mv --target-directory="$d" {} \;`, raw`find . -exec mv {} "$d"/. \;`],
]) {
  test(`translate mends the tools around find: ${script}`, () => {
    const { code } = translate(script, { target: "mac" });
    if (expected) assert.is(code, expected);
    else assert.match(code, '"$(date -r 1 +%F)"');
  });
}

test("a tool with no mend is a warning, and find is still mended", () => {
  const { code, warnings } = translate("find -type f | cut --complement -c 1", {
    target: "darwin",
  });
  assert.is(code, "find . -type f | cut --complement -c 1");
  assert.equal(
    warnings.map(({ code }) => code),
    ["unportable-tool"],
  );
});

test.run();
