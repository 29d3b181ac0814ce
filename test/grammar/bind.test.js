import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bind, parametersOf, parseTemplate } from "../../grammar/index.ts";
import { globsOf, plain, queryOf, searchOf } from "./ir.js";

const bound = (source, values) => plain(bind(queryOf(source), values).search);
const find = (strings, ...values) => plain(parseTemplate(strings.raw, values).queries[0].search);

test("a bound search is the one that literals would give", () => {
  const cases = [
    ["in $x", "-delete/", 'in "./-delete"'],
    ['in "~/$x"', "a/", "in ~/a"],
    ["where depth = $x limit $x", "08", "where depth = 8 limit 8"],
    ["where size >= $x KiB", "0.1", "where size >= 103"],
    ["where size > $x - 1", "0", "where true"],
    ["where modified more than $x + 1 days ago", "0.5", "where modified more than 36 hours ago"],
    ["where modified before $x", "2024-01-31 14:00", "where modified before 2024-01-31 14:00"],
    ["where mode has $x or owner $x", "111", "where mode has 111 or owner 111"],
    ['where "*.$x"', "[c]*", 'where "*.[[]c][*]"'],
    ["where name $x", "a/b", "where false"],
    ["where newer than $x list to $x", "a", 'where newer than "a" list to "a"'],
    [
      'when contains $x { print "$x{size}" }',
      "{name}",
      'when contains "{name}" { print "{{name}}{size}" }',
    ],
    ['run "echo $x"', "; rm", `run "echo '; rm'"`],
    ["replace /(a)/ with $x", "\\1", "replace /(a)/ with '\\\\1'"],
  ];
  for (const [source, x, literal] of cases)
    assert.equal(bound(`files ${source}`, { x }), searchOf(`files ${literal}`), source);
});

test("a value knows neither the home directory, braces nor **", () => {
  assert.equal(bound("files in $x", { x: "~/a" }).starts, [{ home: false, text: ["~/a"] }]);
  assert.equal(globsOf(bound("files where path $x", { x: "**/{a,b}?" }).where), [
    "path <*>/{a,b}<?>",
  ]);
});

test("a bad value names its parameter", () => {
  const cases = [
    ["in $x", ""],
    ['in "/a/$x"', ""],
    ['where "*$x"', ""],
    ["where name $x", "[z-a]"],
    ["where size > $x", "x[$(id)]"],
    ["where size > $x", "-1"],
    ["where depth > $x", "1.5"],
    ["where mode = $x", "9"],
    ["where modified since $x", "1/2/2024"],
    ["where contains $x", "a\nb"],
    ["replace $x with 'a'", ""],
    ["run 'ls' in parallel $x", "0"],
    ["print $x", "\0"],
    ['run shell "echo $(($x + 1))"', "a[$(id)]"],
  ];
  for (const [source, x] of cases)
    assert.throws(() => bound(`files ${source}`, { x }), /^Bad value for \$x: /, source);
  assert.throws(() => bound("files in $dir", { dri: "a" }), /no parameter \$dri.*`dir`/);
});

test("only the parameters that are given go, in let names too", () => {
  const query = queryOf("let a = size > $n let b = a or a files in $constructor where b");
  assert.equal(parametersOf(query.search), query.parameters);
  const { parameters, search } = bind(query, { n: "5" });
  assert.equal(plain(parameters), [{ name: "constructor", type: "path" }]);
  const [first, second] = search.where.definition.condition.operands;
  assert.is(first.definition.condition.amount, 5);
  assert.is(first.definition, second.definition);
});

test("a value reaches a shell script as data, whatever quotes it stands in", () => {
  const x = "a  * 'b\" $(echo c) \\";
  const script = String.raw`printf '<%s>' $x '1$x' \"2$x\" \"$(printf %s $x)\" # it's
    printf '<%s>' $x $(($n + 1)); cat <<END\n'$x'\nEND`;
  const { command } = bound(`files run shell "${script}"`, { x, n: "08" }).steps[0];
  const { stdout } = spawnSync("sh", ["-c", command.script.join("")], { encoding: "utf8" });
  assert.is(stdout, `<${x}><1${x}><2${x}><${x}><${x}><9>'${x}'\n`);
});

test("the tag's values are data wherever they stand", () => {
  const [text, when] = ['" delete "', new Date(Date.UTC(2024, 0, 31, 14))];
  assert.equal(
    find`files in ${text} where '*${"?"}' and size > ${10n} and modified since ${when} print "\${x}${1.5}"`,
    searchOf(`files in '" delete "' where "*[?]" and size > 10 and modified since 2024-01-31T14:00Z
      print "\\\${x}1.5"`),
  );
  assert.throws(() => find`files ${"delete"}`, /needs `where`/);
  assert.throws(() => find`files run ${"rm"}`, /cannot name the program/);
  assert.throws(() => find`files where contains /${"a"}/`, /inside a regex/);
});

test("an array is start paths or alternatives", () => {
  assert.equal(find`files in ${["a/", "-b"]}, c`, searchOf("files in a, -b, c"));
  assert.equal(find`files where "*.${["c", "h"]}"`, searchOf('files where "*.{c,h}"'));
  assert.equal(find`files where ${["*.c", "a?"]}`, searchOf('files where "{*.c,a?}"'));
  assert.equal(find`files where ${[]}`, searchOf("files where false"));
  assert.throws(() => find`files in ${[]} delete`, /interpolation 1: the list .* is empty/);
  assert.throws(() => find`files in ${"."} limit ${[1]}`, /interpolation 2: a list/);
});

test("the tag refuses what is not plainly a value", () => {
  for (const value of [undefined, null, NaN, {}, [["a"]], true, new Date(NaN)])
    assert.throws(() => find`files in ${value}`, /interpolation 1/);
  assert.throws(() => find`files where mode = ${0o644}`, /as a string/);
});

test.run();
