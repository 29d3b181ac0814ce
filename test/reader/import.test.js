import { test } from "uvu";
import * as assert from "uvu/assert";
import { importCommand } from "../../src/convert.ts";
import { compile } from "../../src/compile.ts";
import { quote } from "../../src/reader/index.ts";
import { cliPath } from "../support/cli.js";
import { testIf } from "../support/programs.js";
import { pathOf } from "../support/systems.js";
import { CASES, outcome } from "./running.js";

const raw = String.raw;
const queryOf = (command, from) =>
  importCommand(command, { from })
    .code.trim()
    .replace(/\s*\n\s*/g, " ");
const warningsOf = (command) => importCommand(command).warnings.map(({ code }) => code);

for (const { from, command, changes, refusedBy } of CASES) {
  if (refusedBy.includes("import")) continue;
  testIf(
    test,
    pathOf(from),
    from,
  )(`${from}: ${command}`, () => {
    const query = importCommand(command, { from }).code;
    const setup = /^(?:(?:\w+=|cd )[^;]+; )*/.exec(command)[0];
    const code = setup + compile(query, { target: from }).code;
    assert.equal(outcome(code, from, { changes }), outcome(command, from, { changes }), query);
  });
}

const JOBS = [
  raw`find app -type f -printf '%s\n' | awk '{ s += $1 } END { print s }'`,
  raw`find app -type d -exec test -e {}/db.py \; -print`,
  raw`find sized -type f -printf '%s %p\n' | sort -rn | head -2`,
  raw`find aged -type f -printf '%T@ %p\n' | sort -n | tail -n 1 | cut -d ' ' -f 2-`,
  "find app -type f | sort -r | tail -n +3",
  "find app -type f | sort -r | sed 1,2d",
  "find app -type f | sort | awk 'NR > 2'",
  "find app -type f -exec stat -c %s {} + | awk '{ n = n + $1 } END { print n }'",
  "find sized -type f -exec stat -c '%s %n' {} + | sort -rn | head -2",
  "find app -type f | sort",
  "find app -type f -print0 | sort -zr | xargs -0 grep -l import",
  raw`find sized -type f -printf '%s %p\n' | sort -k1,1nr | head -2`,
  raw`find sized -type f -printf '%s %p\n' | sort -k1n -r | cut -d' ' -f2-`,
  "find app -type f -exec grep -lZ import {} + | xargs -0 rm",
  raw`find app -type f -name '*.pyc' -exec mv -n {} {}.old \;`,
  "find app -type f -name '*.py' -print0 | xargs -0 -I @ cp -np @ @.bak",
  raw`find app -type d -name tests -execdir test -e db.py \; -print`,
  raw`find app -type d -exec test ! -e {}/db.py \; -print`,
  raw`find . -type l ! -exec test -e {} \; -print`,
  raw`find app -type f -name '*.pyc' -exec mv -n {} vendor/ \;`,
  raw`find app -type f -name '*.py' -exec cp -np {} vendor/ \;`,
  raw`find app -type f -printf '%s %p\n' | sort -rn | tail -n +3 | cut -d' ' -f2- | xargs rm`,
];

for (const command of JOBS) {
  testIf(
    test,
    pathOf("gnu"),
    "gnu",
  )(`a job does the same: ${command}`, () => {
    const { code, warnings } = importCommand(command);
    assert.not.match(code, /\b(?:run|succeeds)\b/);
    assert.not.ok(warnings.some(({ code }) => code === "left-behind"));
    const how = { changes: /mv|cp|rm/.test(command), ordered: command.includes("sort") };
    const run = [process.execPath, cliPath, "run", code].map(quote).join(" ");
    assert.equal(outcome(run, "gnu", how), outcome(command, "gnu", how), code);
  });
}

const IDIOMS = [
  [raw`find . -type f -printf '%s\n' | paste -sd+ | bc`, "files total size"],
  ["find . -type f -exec stat -f %z {} + | paste -sd+ | bc", "files total size"],
  ["find . -type f -exec stat -c %U {} +", 'files run "stat -c %U {paths}"'],
  [raw`find . -type f -exec stat --printf '%n\0' {} +`, "files print0"],
  [raw`find . -type l ! -exec test -e {} \; -delete`, "links where broken delete"],
  ["find . -type f | wc -l", "files count"],
  [
    raw`find . -type f -printf '%T@\t%p\0' | sort -zn | head -zn -5 | cut -zf2- | xargs -0 rm`,
    "files sorted by modified descending except first 5 delete",
  ],
  [
    "find . -type f | sort | head -n 3 | xargs grep -l a",
    'files sorted limit 3 when contains "a" { print }',
  ],
  [raw`find . -type f -printf '%s %p\n' | sort -n | tail -3`, 'files print "{size} {path}"'],
  [raw`find . -type f -printf '%s %p\n' | sort | head`, 'files print "{size} {path}"'],
  [raw`find . -type f -printf '%s %p\n' | sort -k2 -k1n`, 'files print "{size} {path}"'],
  ["find . -type f | sort -k1,1", "files"],
  ["find . -type f -exec mv -nt ~/all {} +", 'files move to "~/all/"'],
  ['find . -type f -print0 | xargs -0 -I@ cp -np @ "$out/"', 'files copy to "$out/"'],
  [raw`find . -type f -exec mv {} all/ \;`, 'files run "mv {path} all/" ignoring failure'],
  [raw`find . -type f -exec mv -n {} all \;`, 'files run "mv -n {path} all" ignoring failure'],
  [raw`find . -type f -exec cp -n {} all/ \;`, 'files run "cp -n {path} all/" ignoring failure'],
  [raw`find . -exec [ -e {}/a -o -L {}/a ] \; -print`, 'entries where exists "{path}/a"'],
  [
    raw`find . -type f \( -name '*.c' -o -name '*.h' \) -size +10M`,
    'files where "*.{c,h}" and size > 10 MiB',
  ],
  ["find . -name .git -prune -o -name out -prune -o -type f -print", 'files skip ".git" or "out"'],
  [
    "find . -path ./out -prune -o -path '*/lib/*' -print",
    'entries skip path "out" where "**/lib/**"',
  ],
  [raw`find . -regex '.*\.\(jpg\|png\)'`, 'entries where "*.{jpg,png}"'],
  ["find . -type f -mtime +7", "files where modified more than 8 days ago"],
  ["find . -type f -size -1M", "files where size = 0"],
  ["find src -type d,l", "directories, links in src follow nothing"],
  ["find -H ~/src -maxdepth 1 -type f", "files in ~/src where depth <= 1"],
  [
    'find -L "$dir" -name "*.$ext" -mtime +"$days"',
    'entries in $dir follow links where "*.$ext" and modified more than $days + 1 days ago',
  ],
  [
    raw`find . -type f -exec grep -qi todo {} \; -print`,
    'files where contains "todo" ignoring case',
  ],
  ["find . -type f -name '*.o' -exec rm -f {} +", 'files where "*.o" delete'],
  ["find . -name .svn -prune -exec rm -rf {} +", 'entries where ".svn" delete recursively'],
  ["find . -type f -print0 | xargs -0r -P 4 gzip", 'files run "gzip {paths}" in parallel 4'],
  [
    "find . -type f | xargs grep -l old | xargs sed -i 's/old/new/g'",
    'files where contains "old" replace "old" with "new" including binary',
  ],
  [raw`find . -type f -printf '%s\t%p\n'`, raw`files print "{size}\t{path}"`],
  [
    raw`find . -type d -exec chmod 755 {} + -o -type f -exec chmod 644 {} +`,
    'entries when type directory { run "chmod 755 {paths}" } else when type file { run "chmod 644 {paths}" }',
  ],
];

for (const [command, query] of IDIOMS)
  test(`reads well: ${command}`, () => assert.is(queryOf(command), query));

test("a command that could remove its start path keeps its rm", () => {
  assert.match(queryOf('find "$dir" -mtime +1 -exec rm -rf {} +'), 'run "rm -rf {paths}"');
});

test("what is left behind, or changes at the edges, is said", () => {
  assert.equal(warningsOf("find . -type f"), []);
  assert.equal(warningsOf("sudo find . 2>/dev/null | uniq; ls"), Array(4).fill("left-behind"));
  assert.equal(warningsOf("find . -type f | xargs -r wc"), ["names-kept-whole"]);
  assert.equal(warningsOf("find . -name *.c"), ["unquoted-pattern"]);
  assert.equal(warningsOf("find src/ -type d"), ["slash-dropped"]);
  assert.equal(warningsOf('find "$(mktemp -d)"'), ["new-parameter"]);
  assert.equal(warningsOf("find . -mtime 0"), ["future-times"]);
  assert.equal(warningsOf(raw`find . -exec grep -q x {} \; -print`), ["links-not-read"]);
});

const FAULTS = [
  ["ls -l", 2, "no find command"],
  ["find . -name 'open", 2, "the shell cannot read this"],
  ["find . -nme x", 2, "no find has -nme"],
  ["find . -type q", 2, "no file type q"],
  ["find . -name x -prune -o -delete", 2, "turns -prune off"],
  ["find a; find b", 2, "more than one"],
  ["find . -fstype nfs", 3, "-fstype"],
  ["find . $tests", 3, "known only when"],
  ['find . -regex "$re"', 3, "known only when"],
  ["find /var/*/log", 3, "the shell expands"],
  ["find . -exec a {} + -exec b {} +", 3, "a query cannot do this"],
  [`find . ${raw`\( -name a -print -o -name b \) `.repeat(40)}-ls`, 3, "branch in more ways"],
];

for (const [command, exitCode, words] of FAULTS) {
  test(`is turned down: ${command.slice(0, 60)}`, () => {
    assert.throws(
      () => importCommand(command),
      (error) => error.exitCode === exitCode && error.message.includes(words),
    );
  });
}

test("a dialect that is named must accept the command", () => {
  assert.throws(() => importCommand("find -E .", { from: "gnu" }), /no option -E on gnu/);
  assert.throws(() => importCommand("find .", { from: "plan9" }), /no dialect "plan9"/);
  assert.is(queryOf("find . -type f -size -1M", "macos"), "files where size < 1 MiB");
});

test.run();
