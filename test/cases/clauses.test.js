import { test } from "uvu";
import { checkCases } from "./check.js";

const ordered = (query, ...prints) => ({ query, prints, ordered: true });
const LOOP = { "a/file": "", "a/self": { link: "self" }, "a/through": { link: "file/x" } };

checkCases(test, [
  ordered(
    'files in cache/tmp, cache/keep in vendor where not "*.py"',
    "cache/tmp/blob",
    "cache/keep/pin",
    "vendor/pkg/mod.pyc",
  ),
  { query: 'files in ~/cache where "tmp/*" print "{relative}"', prints: ["tmp/blob"] },
  { query: 'files in links follow links where not "*.py*"', prints: ["links/notes"] },
  { query: "links in links follow links", prints: ["links/nowhere"] },
  { query: "entries in links where leads to directory and depth = 1", prints: ["links/app"] },
  { query: "entries where broken", tree: LOOP, prints: ["./a/self", "./a/through"] },
  {
    query: "files follow links",
    tree: { "a/file": "", "a/up": { link: ".." } },
    prints: ["./a/file"],
    mayFail: true,
  },
  { query: "files in a follow links", tree: LOOP, prints: ["a/file"], mayFail: true },
  { query: "files in cache one filesystem", prints: ["cache/keep/pin", "cache/tmp/blob"] },
  ordered("directories in hollow", "hollow", "hollow/inner", "hollow/inner/core"),
  ordered("directories in hollow children first", "hollow/inner/core", "hollow/inner", "hollow"),
  {
    ...ordered(
      "directories in hollow where empty print delete",
      "hollow/inner/core",
      "hollow/inner",
      "hollow",
    ),
    gone: ["hollow"],
  },
  ordered('files in sized sorted print "{name}"', "0", "1", "1023", "1024", "1025", "2M", "999"),
  ordered("files in cache sorted by name", "cache/tmp/blob", "cache/keep/pin"),
  ordered("files in sized sorted by size descending limit 2", "sized/2M", "sized/1025"),
  {
    ...ordered(
      "files in aged sorted by modified limit 3",
      "aged/morning.log",
      "aged/noon.log",
      "aged/week.log",
    ),
    refusedBy: ["posix"],
  },
  ordered(
    'files in modes sorted by size descending print "{name}"',
    "script",
    "group-only",
    "private",
    "shared",
  ),
  ordered(
    'files in names where "l*" or "r*" or "n*" sorted descending',
    "names/raw\udcfe",
    "names/naïve",
    "names/line\nbreak",
  ),
  { query: 'files limit 3 print "one"', prints: ["one", "one", "one"] },
  { query: "files in cache limit 5", prints: ["cache/keep/pin", "cache/tmp/blob"] },
  {
    query: "files in aged sorted by modified limit 2 delete",
    refusedBy: ["posix"],
    gone: ["aged/morning.log", "aged/noon.log"],
  },
  {
    query: 'let compiled = "*.pyc"\nlet ours = compiled and not "vendor/**"\nfiles where ours',
    prints: ["./app/util.pyc", "./app/core/cache/db.pyc"],
  },
  {
    query: "files in app where depth > $n",
    env: { n: "2" },
    prints: ["app/core/cache/db.pyc", "app/core/tests/test_db.py"],
  },
  {
    query: "files in sized where size > $n KiB",
    set: { n: "1" },
    prints: ["sized/1025", "sized/2M"],
  },
  { query: "files in sized where size > $n delete", env: { n: "1 -o -true" }, fails: true },
  { query: "files in $dir delete", env: { dir: "" }, fails: true },
  {
    query:
      "query old($dir, $days = 7) { files in $dir where modified more than $days days ago sorted limit 1 }",
    call: ["old", "aged"],
    prints: ["aged/morning.log"],
  },
  {
    query: "query first($dir) { files in $dir sorted limit 1 }",
    call: ["first", "absent"],
    fails: true,
  },
]);

test.run();
