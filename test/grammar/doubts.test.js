import { test } from "uvu";
import * as assert from "uvu/assert";
import { printSearch } from "../../grammar/index.ts";
import { prepare } from "../../src/prepare.ts";
import { queryOf } from "./ir.js";

const raw = String.raw;

/** A source, its one warning, and what the fix makes of it. */
// prettier-ignore
const DOUBTFUL = [
  ['files where "*.a" or "*.b" and empty delete', "and-beside-or", 'files where ("*.a" or "*.b") and empty delete'],
  ['files where empty and "*.a" or "*.b" run "rm {}"', "and-beside-or", 'files where empty and ("*.a" or "*.b") run "rm {}"'],
  ['let x = "a" and empty or "b" and hidden files when x { delete }', "and-beside-or", 'let x = ("a" and empty) or ("b" and hidden) files when x { delete }'],
  ["files in / delete", "changes-everything", "files in / print"],
  ['entries in src, ~/ where "*" delete recursively', "changes-everything", 'entries in src, ~/ where "*" print'],
  ['files in $HOME run "rm {paths}"', "changes-everything", "files in $HOME print"],
  ['files replace "a" with "b"', "edits-git", 'files skip ".git" replace "a" with "b"'],
  ['files skip "lib" where not hidden and contains "a" replace "a" with "b"', "edits-git", 'files skip "lib" where not hidden and contains "a" skip ".git" replace "a" with "b"'],
  [raw`files where name matches /^a(\d+)\.x$/ run "mv {path} b\1.x"`, "group-in-command", raw`files where name matches /^a(\d+)\.x$/ rename /^a(\d+)\.x$/ to 'b\1.x'`],
  [raw`files where name matches /^a(\d+)/ run "mv {} {parent}/{1}.x"`, "group-in-command", raw`files where name matches /^a(\d+)/ rename /^a(\d+).*/ to '\1.x'`],
  [raw`files where path matches /(a)/ run shell 'cp {path} out/\1'`, "group-in-command"],
  ['files where name "a" and name "b"', "never-matches", 'files where name "a" or name "b"'],
  ['files where "*.js" and "*.ts" and "*.c" and empty', "never-matches", 'files where ("*.js" or "*.ts" or "*.c") and empty'],
  ['files skip ".git" and "dist"', "never-matches", 'files skip ".git" or "dist"'],
  ['files where not "*.c" or not "*.h"', "always-matches", 'files where not "*.c" and not "*.h"'],
  ['files where owner "a" and empty and owner "b"', "never-matches", 'files where (owner "a" or owner "b") and empty'],
  ['files where "a" sorted where "b"', "never-matches"],
  ["files where modified since 2024-01-01 and modified before 2023-01-01", "never-matches", "files where modified since 2024-01-01 or modified before 2023-01-01"],
  [raw`files where name matches /(.*)\.jpeg$/ run 'mv {path} $1.jpg'`, "group-in-command", raw`files where name matches /(.*)\.jpeg$/ rename /^(.*)\.jpeg$/ to '\1.jpg'`],
  [raw`files where name matches /^(a)/ move to 'out/\1'`, "group-in-command"],
  ['files where "*.a" or "*.b" and empty run "gzip {}"', "and-beside-or", 'files where ("*.a" or "*.b") and empty run "gzip {}"'],
  ["files where size < 1 kB and size > 1 GB", "never-matches", "files where size < 1 kB or size > 1 GB"],
  ["entries where type file and type link", "never-matches", "entries where type file or type link"],
  ["files where depth != 1 and modified within 1 day and modified more than 2 days ago", "never-matches", "files where depth != 1 and (modified within 1 day or modified more than 2 days ago)"],
  ["files where broken", "never-matches", "links where broken"],
  ["files in a where type pipe", "never-matches", "entries in a where type pipe"],
  ['directories where contains "a"', "never-matches"],
  ["delete files in ~", "changes-everything", "files in ~ print"],
  ['files where "*.a" or "*.b" and empty run "sed -E -i s/a/b/ {}"', "and-beside-or", 'files where ("*.a" or "*.b") and empty run "sed -E -i s/a/b/ {}"'],
  [raw`files where name matches /IMG(\d+)/ run "mv {} \1.jpg"`, "group-in-command", raw`files where name matches /IMG(\d+)/ rename /^.*IMG(\d+).*/ to '\1.jpg'`],
  ['files in src where "src/*.c"', "path-repeats-start", 'files in src where "./*.c"'],
  ['files where ".js"', "bare-extension", 'files where "*.js"'],
  ["files where name '.{log,png}'", "bare-extension", "files where name '*.{log,png}'"],
  ["directories where size > 1 GB", "directory-size", "files where size > 1 GB"],
  ["directories sorted by size", "directory-size", "files sorted by size"],
  ["entries where type directory and size = 0", "directory-size", "entries where type directory and empty"],
  ['files where newer than "2024-01-01"', "time-as-file", "files where modified since 2024-01-01"],
  ['files where accessed older than "3 days ago"', "time-as-file", "files where accessed more than 3 days ago"],
  ['files run "wc -l"', "no-field", 'files run "wc -l {path}"'],
  ['files where "*.log" move to "old"', "one-destination", 'files where "*.log" move to "old/"'],
  ['files rename /(a)/ to "$1b"', "text-in-replacement", raw`files rename /(a)/ to "\1b"`],
  ['files rename /a/ to "{stem}"', "text-in-replacement"],
];

const ORDINARY = [
  'files where newer than "2024-01-01.log"',
  'files where "*.a" or "*.b" and empty',
  'files where "*.a" or ("*.b" and empty) delete',
  'files where "*.a" or "*.b" and empty run "sed -n 1p {}"',
  'entries where "a/" or "b/" delete recursively',
  'files in ~ where "*.tmp" delete',
  "files in ~/tmp delete",
  "files where modified since 2023-01-01 and modified before 2024-01-01",
  raw`files where name matches /\.(c|h)$/ run 'awk "{{print $1}}" {path}'`,
  "files in / when empty { delete }",
  'files where "*.md" replace "a" with "b"',
  'files where "*.$ext" replace "a" with "b"',
  'files where name $glob replace "a" with "b"',
  'files where depth = 1 replace "a" with "b"',
  'files where not path ".git/**" replace "a" with "b"',
  'files skip hidden replace "a" with "b"',
  'files skip ".git/" replace "a" with "b"',
  'files from git replace "a" with "b"',
  'files in src replace "a" with "b"',
  'files when "*.c" { replace "a" with "b" }',
  raw`files where name matches /\.(c|h)$/ run "sed -E 's/(a)/\1/' {path}"`,
  'files where "a*" and "*.js" and "*test*" and not "*.min.js"',
  'files where "README" and "read*" ignoring case',
  'files where "a.js" and "*.$ext"',
  'files where ".gitignore" or ".env" or ".DS_Store"',
  'files skip ".tmp"',
  "entries where size > 1 GB",
  'files where "Makefile" run "make" from parent',
  'files where empty run "false" stop',
  'files where "todo" move to "done"',
  'files where "a*.c" move to "main.c"',
  'files in src replace /a/ with "$1"',
];

const warningsOf = (source) => prepare(source).warnings;

test("a doubtful query gets one warning, and none once it is fixed", () => {
  for (const [source, code, mended] of DOUBTFUL) {
    const warnings = warningsOf(source);
    assert.equal(
      warnings.map((one) => `${one.severity} ${one.code}`),
      [`warning ${code}`],
      source,
    );
    const [{ fix }] = warnings;
    const fixed =
      fix && source.slice(0, fix.span.start) + fix.replacement + source.slice(fix.span.end);
    assert.is(fixed, mended);
    if (mended) assert.equal(warningsOf(mended), [], mended);
  }
});

test("an ordinary query gets none", () => {
  assert.equal(
    ORDINARY.filter((source) => warningsOf(source).length > 0),
    [],
  );
});

test("a doubt about a name is told once", () => {
  const source = 'let js = ".js" query a { files where js } query b { files where js }';
  assert.is(warningsOf(source).length, 1);
});

test("a search that changes files is printed with its parentheses", () => {
  const source = 'files where "a" or ("b" and empty) delete';
  assert.is(printSearch(queryOf(source).search), source);
});

test.run();
