// The mistakes that hand-written find commands make, one kind after another.
import { test } from "uvu";
import { DAY } from "../support/tree.js";
import { checkCases } from "./check.js";

const inside = (folder, ...names) => names.map((name) => `${folder}/${name}`);

const pruning = [
  { query: 'entries in cache skip "tmp"', prints: ["cache", "cache/keep", "cache/keep/pin"] },
  { query: 'files skip "app", ".git", "set*" where "*.py"', prints: ["./vendor/pkg/mod.py"] },
  { query: 'entries in cache skip "cache", "pin", "tmp/"', prints: ["cache", "cache/keep"] },
  {
    query: 'files skip "vendor" where "*.pyc" delete',
    gone: ["app/util.pyc", "app/core/cache/db.pyc"],
  },
  { query: 'entries in cache skip "keep" where depth > 0 delete', gone: ["cache/tmp"] },
  {
    query: 'entries in cache skip "keep" children first',
    prints: ["cache/tmp/blob", "cache/tmp", "cache"],
    ordered: true,
  },
  { query: 'files in app skip "core" where depth >= 2', prints: ["app/tests/test_main.py"] },
  {
    query: 'directories skip "pin" where "cache" delete recursively',
    gone: ["app/core/cache", "cache/tmp"],
  },
  {
    query: 'entries in a.txt, b.link, c skip "*.*" delete recursively',
    tree: { "a.txt": "", "b.link": { link: "none" }, "c/d.txt": "", "c/e": "" },
    gone: ["a.txt", "b.link", "c/e"],
  },
  ...["children first", 'run "touch {}"'].map((disturbance) => ({
    query: `entries skip modified within 1 hour where depth > 0 ${disturbance} delete recursively`,
    tree: { old: { directory: true, age: DAY }, "old/a": { age: DAY }, fresh: { age: 0 } },
    gone: ["old"],
    refusedBy: ["posix"],
  })),
  {
    query: 'directories skip "b" where empty children first run "echo {}" in parallel',
    tree: { a: { directory: true }, b: { directory: true }, c: { directory: true } },
    prints: ["./a", "./c"],
  },
  { query: 'files in cache where not "tmp/**" and not "keep/pin/**"', prints: ["cache/keep/pin"] },
  {
    query: 'entries in cache where not "tmp/**"',
    prints: ["cache", ...inside("cache", "keep", "keep/pin", "tmp")],
  },
];

const rounding = [
  { query: "files in sized where size < 1 KiB", prints: inside("sized", 0, 1, 999, 1023) },
  { query: "files in sized where size = 1k", prints: ["sized/1024"] },
  {
    query: "files in sized where size > 1 kB and size < 1 MiB",
    prints: inside("sized", 1023, 1024, 1025),
  },
  { query: "files in sized where size >= 2 MiB or size <= 1", prints: inside("sized", 0, 1, "2M") },
  {
    query: "files in aged where modified within 1 day",
    prints: inside("aged", "future.log", "minutes.log", "hours.log"),
  },
  {
    query: "files in aged where modified more than 7 days ago",
    prints: inside("aged", "week.log", "morning.log", "noon.log"),
  },
  {
    query: "files in aged where modified more than 1 day ago and modified within 2 days",
    prints: ["aged/day.log"],
  },
  {
    query: "files in aged where modified within 30 minutes",
    prints: inside("aged", "future.log", "minutes.log"),
  },
];

const dates = [
  {
    query: "files in aged where modified before 2019-05-06T12:00:00Z",
    prints: ["aged/morning.log"],
  },
  {
    query: "files in aged where modified since 2019-05-06 12:00 and modified before 2020-01-01",
    prints: ["aged/noon.log"],
  },
  {
    query: "files in aged where modified before 2019-05-06T12:00:00+02:00",
    prints: ["aged/morning.log"],
  },
  {
    query: "files in aged where modified before 2019-05-06 08:00",
    env: { TZ: "Etc/GMT+2" },
    prints: ["aged/morning.log"],
  },
  {
    query: "files in aged where modified since tomorrow",
    refusedBy: ["posix"],
    prints: ["aged/future.log"],
  },
  { query: 'files in aged where older than "aged/noon.log"', prints: ["aged/morning.log"] },
  {
    query: 'files in aged where newer than "links/notes"',
    prints: inside("aged", "future.log", "minutes.log"),
  },
  { query: 'files where newer than "absent"', fails: true },
];

const spellings = [
  {
    query: "files in modes where mode has any 111",
    prints: inside("modes", "script", "group-only"),
  },
  { query: "files in modes where mode has 111", prints: ["modes/script"] },
  {
    query: 'files in modes where mode = 600 or mode has "o+w"',
    prints: inside("modes", "private", "shared"),
  },
  {
    query: "links, directories in links",
    prints: ["links", ...inside("links", "app", "notes", "nowhere")],
  },
  { query: "entries where type pipe or broken", prints: ["./special/fifo", "./links/nowhere"] },
  { query: "files in sized where name matches /^\\d{3}$|M/", prints: inside("sized", 999, "2M") },
  {
    query: "files in app where path matches /^(core\\/|)tests\\/\\w+\\.PY$/i",
    prints: ["app/core/tests/test_db.py", "app/tests/test_main.py"],
  },
  { query: "files where path matches /^(NOTES\\.txt)?$/", prints: ["./NOTES.txt"] },
  { query: "files in names where name matches /^line.break$/", prints: ["names/line\nbreak"] },
  {
    query: 'files where same as "special/one" and hardlinks = 2',
    prints: inside("./special", "one", "two"),
  },
];

const paths = [
  { query: 'files where "app/*.py"', prints: inside("./app", "main.py", "util.py", ".secret.py") },
  {
    query: 'files where "app/**/test_*"',
    prints: ["./app/core/tests/test_db.py", "./app/tests/test_main.py"],
  },
  { query: 'files where "*/tests/*"', prints: ["./app/tests/test_main.py"] },
  {
    query: 'files where wholepath "./app/*db.py"',
    prints: inside("./app/core", "db.py", "tests/test_db.py"),
  },
  { query: 'files in "set [a]" where "sub/*.py"', prints: ["set [a]/sub/deep.py"] },
  {
    query: 'entries in cache/tmp// where "blob" or "tmp"',
    prints: ["cache/tmp", "cache/tmp/blob"],
  },
  { query: 'files in "-flag"', prints: ["./-flag/x.txt"] },
  { query: 'files in links/app where "*.pyc"', prints: ["links/app/cache/db.pyc"] },
  { query: "entries in links/app/ follow nothing", prints: ["links/app"] },
  { query: "files in absent, cache/tmp", prints: ["cache/tmp/blob"], fails: true },
  {
    query: 'files in $dir where "sub/*.$ext"',
    env: { dir: "set [a]/", ext: "py" },
    prints: ["set [a]/sub/deep.py"],
  },
  { query: "files in $dir", env: { dir: "-flag" }, prints: ["./-flag/x.txt"] },
];

const statuses = [
  { query: 'files in cache run "false"', fails: true },
  { query: 'files in cache run "false {paths}"', fails: true },
  {
    query: 'files in sized where size <= 1 run "test -s {}" print',
    prints: ["sized/1"],
    fails: true,
  },
  {
    query: 'directories where "keep" or "core" and empty delete',
    gone: ["hollow/inner/core"],
    fails: true,
  },
  { query: 'files where contains "no file holds this"' },
  { query: 'files in sized where size <= 1 and succeeds "test -s {}"', prints: ["sized/1"] },
  { query: 'entries in special where contains "twin"', prints: inside("special", "one", "two") },
];

const AWKWARD = inside(
  "names",
  "two words",
  'it\'s "so"',
  "line\nbreak",
  "-delete",
  "st*r",
  "stair",
  "back\\slash",
  "$(echo ran)",
  "{}",
  "naïve",
  "raw\udcfe",
);

const names = [
  { query: "files in names print0", prints: AWKWARD, end: "\0" },
  { query: "files in names run \"printf '%s|' {paths}\"", prints: AWKWARD, end: "|" },
  {
    query: "files in names run \"printf '%s|' ={path}=\"",
    prints: AWKWARD.map((path) => `=${path}=`),
    end: "|",
  },
  { query: "files in names delete", gone: AWKWARD },
  {
    query: 'files in names where contains "FIXME"',
    prints: inside("names", "two words", "line\nbreak", "raw\udcfe"),
  },
  {
    query: 'files in names where "st[*]r" or \'*\\*\' or "[{][}]"',
    prints: inside("names", "st*r", "back\\slash", "{}"),
  },
  { query: 'files in names where "st${middle}r"', env: { middle: "*" }, prints: ["names/st*r"] },
  { query: "files in names where name matches /^raw/", prints: ["names/raw\udcfe"] },
  {
    query: `files where "${"*a".repeat(12)}*b"`,
    tree: { ["a".repeat(24)]: "", [`${"a".repeat(12)}b`]: "" },
    prints: [`./${"a".repeat(12)}b`],
  },
];

checkCases(test, [
  ...pruning,
  ...rounding,
  ...dates,
  ...spellings,
  ...paths,
  ...statuses,
  ...names,
]);

test.run();
