import { test } from "uvu";
import * as assert from "uvu/assert";
import { find } from "../../src/runner/tag.ts";
import { listTree, plant } from "./support.js";

const cwd = plant({ "a b/x.c": "12345", "a b/y.h": "", "[1]/z.c": "1", "other/7.c": "" });
const here = find({ cwd });
const rejection = (results) => results.then(assert.unreachable, (error) => error);

test("the tag can be awaited and iterated", async () => {
  assert.equal(await here`files in ${"a b"} where size > ${2}`, ["a b/x.c"]);
  const streamed = [];
  for await (const line of here`files where name matches /\d\.c/ print "{name}\t${1n}"`)
    streamed.push(line);
  assert.equal(streamed, ["7.c\t1"]);
});

test("an array is a list of start paths or of alternatives", async () => {
  assert.equal(await here`files in ${["[1]", "a b"]} where name ${["z.*", "*.h"]}`, [
    "[1]/z.c",
    "a b/y.h",
  ]);
});

test("a value is never syntax", async () => {
  const before = listTree(cwd);
  assert.equal(await here`files where "${'*" delete #'}"`, []);
  assert.equal(await here`files where modified since ${new Date(Date.now() + 1e9)}`, []);
  assert.equal(listTree(cwd), before);
});

test("a bad query or value rejects with a FindcError", async () => {
  const bad = [
    here`files wher`,
    here`files in ${""} delete`,
    here`files in ${undefined}`,
    here`files in $dir`,
    here`query q { files }`,
  ];
  for (const results of bad) assert.is((await rejection(results)).name, "FindcError");
  assert.throws(() => find("files"), /template tag/);
});

test.run();
