import { test } from "uvu";
import * as assert from "uvu/assert";
import { explain } from "../../src/explain.ts";
import { prepare } from "../../src/prepare.ts";

const reasons = (query, target, options) =>
  explain(prepare(query), [target], options)
    .split("\n")
    .filter((line) => line.startsWith("  - "))
    .join("\n");

test("the plan says how the entries come to the steps", () => {
  assert.is(reasons("files", "gnu"), "  - plan: one find walks the tree and does the steps");
  assert.match(reasons('files where contains "a"', "gnu"), "with other programs to help");
  assert.match(reasons("files sorted", "portable"), "plan: find lists the entries");
  assert.match(reasons("files sorted", "portable", { plain: true }), "works on the lines");
  assert.match(reasons("files from git", "gnu"), "plan: git lists the paths");
});

test("the plan gives the reason for each choice that it made", () => {
  const query = "files where name matches /^a+b$/";
  assert.match(reasons(query, "gnu"), "plan: find runs with LC_ALL=C");
  assert.not.match(reasons(query, "gnu", { plain: true }), "LC_ALL");
});

test("a reason is given only for what the command holds", () => {
  assert.match(reasons("files where size < 1 MiB", "gnu"), "bytes");
  assert.not.match(reasons("files where size > 1 MiB", "gnu"), "bytes");
  assert.match(reasons("files sorted", "portable"), "NetBSD");
  assert.not.match(reasons("files sorted", "macos"), "NetBSD");
  assert.not.match(reasons('files where "*.o" delete', "gnu"), "another program");
});

test.run();
