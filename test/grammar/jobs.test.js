import { test } from "uvu";
import * as assert from "uvu/assert";
import { bind, parse, printSearch } from "../../grammar/index.ts";
import { leavesOf, traitsOf } from "../../grammar/ir/index.ts";
import { optimize } from "../../src/optimizer/index.ts";
import { findc } from "../support/cli.js";
import { buildTree } from "../support/tree.js";
import { actionOf, conditionOf, globsOf, plain, queryOf, searchOf } from "./ir.js";

const field = (name) => ({ kind: "field", name });
const [NFC, NFD] = ["\u00e9", "e\u0301"];

test("a destination is a template that may begin at home", () => {
  assert.equal(actionOf('move to "~/old/{ext}/"').destination, {
    home: true,
    template: ["/old/", field("ext"), "/"],
  });
  assert.equal(actionOf('copy to "{}.bak"').destination.template, [field("path"), ".bak"]);
});

test("parameters are bound in every new place, and no path may be empty", () => {
  const query = queryOf(
    'files where exists "$d/a" sorted except first $n copy to "$d/" rename /a/ to $t',
  );
  assert.equal(
    plain(bind(query, { d: "x", n: "2", t: "b" }).search),
    searchOf('files where exists "x/a" sorted except first 2 copy to "x/" rename /a/ to "b"'),
  );
  assert.throws(() => bind(queryOf('files move to "$d/"'), { d: "" }), /empty/);
});

test("the new words are still names and start paths", () => {
  const words = "git move copy rename total except exists human binary".split(" ");
  for (const word of words) {
    const search = searchOf(`let ${word} = empty files in ${word}, ${word} where ${word} print`);
    assert.equal(search.starts[1].text, [word]);
    assert.is(search.where.definition.name, word);
  }
});

test("git lists only files and links", () => {
  assert.equal(searchOf("entries from git tracked").types, ["file", "link"]);
  assert.ok(parse('entries from git copy to "x/"').program);
});

test("ignoring normalization gives each name on a path both forms", () => {
  const globs = globsOf(conditionOf(`"${NFC}/${NFD}*" ignoring normalization`));
  const wanted = [NFC, NFD].flatMap((a) => [NFC, NFD].map((b) => `path ${a}/${b}<*>`));
  assert.equal(globs.sort(), wanted.sort());
  const needles = conditionOf(`contains "${NFC}" ignoring normalization`).operands;
  assert.equal(
    needles.map(({ needle }) => needle.text[0]),
    [NFC, NFD],
  );
  const source = `files where "${NFC}*" ignoring case ignoring normalization`;
  assert.is(printSearch(queryOf(source).search), source);
});

test("a directory is moved after its contents", () => {
  const isChildrenFirst = (source) => optimize(queryOf(source).search).search.childrenFirst;
  assert.ok(isChildrenFirst('entries rename /a/ to "b"'));
  assert.ok(isChildrenFirst('directories move to "b/"'));
  assert.not(isChildrenFirst('files move to "b/"'));
});

test("a total that nothing reaches is still written", () => {
  const { search } = optimize(queryOf("files print when false { total size }").search);
  assert.ok(leavesOf(search).some((leaf) => traitsOf(leaf).writes === "end"));
});

test("a destination that begins with an empty field stays relative", () => {
  const cwd = buildTree({ "box/README": "", "box/a.c": "" });
  const planned = (query) => findc(["run", "--dry-run", query], { cwd }).stdout;
  assert.match(planned('files in box move to "{ext}/"'), /README to \.\/+README\n/);
  assert.match(planned('files in box/a.c copy to "{relative}{ext}/x"'), /to \.\/c\/x\n/);
  assert.match(planned('files in box/README copy to "{relative}/etc/x"'), /to \.\/+etc\/x\n/);
  assert.match(planned('files in box/a.c copy to "{relative}.bak"'), /to \.bak\n/);
});

test.run();
