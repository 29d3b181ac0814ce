import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readFragment, writeFragment } from "../../src/playground/link.ts";

test("any query survives a link", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), fc.boolean(), (query, plain) => {
      const shared = { query, target: "macos", plain };
      const { hash } = new URL(writeFragment(shared), "file:///page.html");
      assert.equal(readFragment(hash), shared);
    }),
  );
});

test("a link cut short anywhere is damaged, never another query", () => {
  const fragment = writeFragment({ query: 'files where "é*" and empty\ndelete', target: "gnu" });
  for (let length = 2; length < fragment.length; length++)
    assert.is(readFragment(fragment.slice(0, length)), "damaged", fragment.slice(0, length));
});

test("a link written by hand needs only the query", () => {
  assert.equal(readFragment("#query=files%20count"), {
    query: "files count",
    target: "portable",
    plain: false,
  });
});

test("broken escapes, unknown targets and other fragments are damaged", () => {
  for (const fragment of ["#query=%", "#query=%FF", "#target=vms&query=files", "#top"])
    assert.is(readFragment(fragment), "damaged", fragment);
});

test("an empty fragment is no link", () => {
  assert.equal(["", "#"].map(readFragment), [undefined, undefined]);
});

test.run();
