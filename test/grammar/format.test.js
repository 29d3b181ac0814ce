import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatSource, parseCondition, printExpression, printSearch } from "../../grammar/index.ts";
import { and, NO_SPAN, or } from "../../grammar/ir/index.ts";
import plugin from "../../src/prettier.ts";
import { findc } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { queryOf } from "./ir.js";

const UNTIDY = `# Rules.
LET junk="*.tmp"OR'*~'   # editors


let big=SIZE>10mib
# Tidies up.
query tidy($dir="/srv",$days=7){FILES,links IN $dir,Files skip ".git",hidden where junk and (big
or modified more than $days days ago or not (owner "root" and group "wheel" and readable))
when EMPTY{delete}else{print}
# no more
}`;

const TIDY = `# Rules.
let junk = "*.tmp" or '*~' # editors

let big = size > 10 MiB

# Tidies up.
query tidy($dir = "/srv", $days = 7) {
  files, links in $dir, Files
  skip ".git", hidden
  where junk
    and (
      big
      or modified more than $days days ago
      or not (owner "root" and group "wheel" and readable)
    )
  when empty { delete } else { print }
  # no more
}
`;

test("a long search gets a clause a line, and a short one stays on one", () => {
  assert.fixture(formatSource(UNTIDY), TIDY);
  assert.is(formatSource('files\nskip "a"\nwhere "b" # c'), 'files skip "a" where "b" # c\n');
  assert.is(formatSource("\n# only this \n\n"), "# only this\n");
});

test("the Prettier plugin formats alike, and follows Prettier's options", async () => {
  const options = { filepath: "rules.findc", plugins: [plugin] };
  assert.fixture(await format(UNTIDY, options), TIDY);
  const styled = await format("query q{files}", { ...options, useTabs: true, endOfLine: "crlf" });
  assert.is(styled, "query q {\r\n\tfiles\r\n}\r\n");
  const failure = await format("files\n  wher empty", options).catch((error) => error);
  assert.equal(failure.loc.start, { line: 2, column: 3 });
});

test("IR prints as a person would write it", () => {
  const cases = [
    ['name "{*.c,*.h}" or name "{a,b}"', '"*.{c,h}" or "a" or "b"'],
    ['path "a/b" or "./a" or "a" and type directory', '"a/b" or path "a" or "a/"'],
    ["size > 10485760 or size < 2000", "size > 10 MiB or size < 2 kB"],
    ["not modified within 1 week", "modified more than 7 days ago"],
    ["not changed since 2024-01-31 00:00", "changed before 2024-01-31"],
    ['modified newer than "a\\\\b"', "newer than 'a\\b'"],
  ];
  for (const [source, printed] of cases)
    assert.is(printExpression(parseCondition(source)), printed);
});

test("what only the IR has is said with tests and steps", () => {
  const { search } = queryOf('files in "a", "b c" print0');
  const narrowed = { ...search, types: ["file", "pipe"], depth: { min: 1, max: 2 }, steps: [] };
  assert.is(
    printSearch(narrowed),
    'entries in a, "b c" where depth >= 1 and depth <= 2 and (type file or type pipe)',
  );
  const stop = { kind: "effect", action: { kind: "stop", span: NO_SPAN }, span: NO_SPAN };
  const where = or(and(parseCondition("empty"), stop), parseCondition("hidden"));
  const starts = [{ home: false, text: [{ kind: "opaque", source: '"$top"' }] }];
  assert.is(
    printSearch({ ...search, starts, where }),
    "files in $top when empty { stop print0 } else when hidden { print0 }",
  );
});

function folderWith(files) {
  const cwd = scratch();
  for (const [name, data] of Object.entries(files)) writeFileSync(join(cwd, name), data);
  return { cwd, read: (name, encoding = "utf8") => readFileSync(join(cwd, name), encoding) };
}

test("fmt keeps a file's encoding, line ends and mode, and goes on after a bad file", () => {
  const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
  const { cwd, read } = folderWith({
    "bad.findc": "files  wher",
    "a.findc": Buffer.from(windows(UNTIDY), "utf16le"),
  });
  chmodSync(join(cwd, "a.findc"), 0o640);
  const { status, stderr } = findc(["fmt", "bad.findc", "gone.findc", "a.findc"], { cwd });
  assert.is(status, 2);
  assert.match(stderr, /bad\.findc:1:8[^]*gone\.findc/);
  assert.is(read("bad.findc"), "files  wher");
  assert.is(read("a.findc", "utf16le"), windows(TIDY));
  assert.is(statSync(join(cwd, "a.findc")).mode & 0o777, 0o640);
});

test("fmt --check names what would change, and changes nothing", () => {
  const { cwd, read } = folderWith({ "a.findc": UNTIDY, "b.findc": TIDY });
  const { status, stderr } = findc(["fmt", "--check", "a.findc", "b.findc"], { cwd });
  assert.is(status, 1);
  assert.ok(stderr.includes("a.findc") && !stderr.includes("b.findc"));
  assert.is(read("a.findc"), UNTIDY);
});

test("fmt reads the Prettier configuration, and standard input", () => {
  const { cwd } = folderWith({ ".prettierrc": '{ "tabWidth": 4 }' });
  const { stdout } = findc(["fmt", "-"], { cwd, input: "query q{files}" });
  assert.is(stdout, "query q {\n    files\n}\n");
});

test.run();
