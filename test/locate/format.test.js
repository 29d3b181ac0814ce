import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildDatabase } from "../../src/locate/database.ts";
import { decode, encode } from "../../targets/typescript/runtime/bytes.ts";
import { database } from "../../targets/typescript/runtime/databases.ts";
import { testIf, which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";

const file = join(scratch(), "paths.db");
const frcode = ["/usr/libexec/frcode", "/usr/lib/locate/frcode"].find(existsSync);
const gnuLocate = frcode && (which("locate.findutils") ?? which("locate"));
const gnuTest = testIf(test, gnuLocate, "locate");
const check = (numRuns, ...args) => fc.assert(fc.asyncProperty(...args), { seed: 11, numRuns });

function read(bytes, clues = []) {
  writeFileSync(file, bytes);
  const search = { closers: [] };
  try {
    return [...database(search, file)("/", clues)].flat();
  } finally {
    for (const close of search.closers) close();
  }
}

test("a database that version 0.1.0 wrote still opens", () => {
  const released =
    "\0LOCATE02\0\0/tmp/sample\0\x0b/docs\0\x05/two\nlines\0\xfcsrc\0\x03/a.c\0\x01lib\0\x03/\xc3\xa9.c\0";
  const below = ["", "/docs", "/docs/two\nlines", "/src", "/src/a.c", "/src/lib", "/src/lib/é.c"];
  assert.equal(
    read(Buffer.from(released, "latin1")),
    below.map((path) => `/tmp/sample${path}`),
  );
});

const name = fc.constantFrom(
  "a",
  "ab",
  "Abc",
  "new\nline",
  "é",
  "\udcff",
  "\udc80",
  "x".repeat(126),
  "y".repeat(255),
);
const paths = fc.array(
  fc.array(name, { minLength: 1, maxLength: 5 }).map((names) => `/${names.join("/")}`),
);
const nulSeparated = (list) => encode(list.map((path) => `${path}\0`).join(""));

test("each count is the change in the length that is shared", async () => {
  const list = ["/srv", "/srv/www/alpha", "/srv/www/also", "/sys"];
  const records = "\0LOCATE02\0" + "\0/srv\0" + "\x04/www/alpha\0" + "\x07so\0" + "\xf7ys\0";
  assert.is((await buildDatabase(list)).toString("latin1"), records);
});

test("what is written is read back", async () => {
  await check(200, paths, async (list) => assert.equal(read(await buildDatabase(list)), list));
});

test("records that straddle the reader's chunks, and shares too long for a count", async () => {
  const long = `/${"z".repeat(40_000)}`;
  const list = Array.from(
    { length: 9000 },
    (_, index) => `/${"p".repeat((index % 2) * 200)}/${Math.floor(index / 3)}-${index}`,
  );
  list.push(`${long}/a`, `${long}/b`, "/");
  assert.equal(read(await buildDatabase(list)), list);
});

test("clues never lose a name that holds one", async () => {
  await check(200, paths, fc.array(name, { minLength: 1, maxLength: 4 }), async (list, clues) => {
    const holds = (path) =>
      clues.some((clue) => path.split("/").at(-1).toLowerCase().includes(clue.toLowerCase()));
    assert.equal(read(await buildDatabase(list), clues).filter(holds), list.filter(holds));
  });
  assert.equal(read(await buildDatabase(["/rare", "/rare/x", "/rare/x-rare", "/rar"]), ["rare"]), [
    "/rare",
    "/rare/x-rare",
  ]);
});

test("a database that is cut short is an error, unless the cut falls between two paths", async () => {
  await check(300, paths, fc.nat(), async (list, place) => {
    const bytes = await buildDatabase(list);
    const cut = place % bytes.length;
    const ends = await Promise.all(
      list.map(async (_, count) => (await buildDatabase(list.slice(0, count))).length),
    );
    if (ends.includes(cut))
      assert.equal(read(bytes.subarray(0, cut)), list.slice(0, ends.indexOf(cut)));
    else
      assert.throws(
        () => read(bytes.subarray(0, cut)),
        /paths\.db: the database is (cut short|empty)/,
      );
  });
});

test("damaged bytes give an error that names the file, or absolute paths", async () => {
  let errors = 0;
  await check(
    500,
    paths,
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1 }),
    async (list, changes) => {
      const bytes = await buildDatabase(list);
      for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
      try {
        return read(bytes).every((path) => /^(\/|.:)/s.test(path));
      } catch (error) {
        errors++;
        return error.message.startsWith(`${file}: `);
      }
    },
  );
  assert.ok(errors > 50);
});

test("corruption and other formats are named", () => {
  const cases = {
    "\0LOCATE02\0\0/a\0\x05b\0": /corrupt at byte 14/,
    "\0LOCATE02\0\0/a\0\xffb\0": /corrupt/,
    "\0LOCATE02\0\0relative\0": /not absolute/,
    [`\0LOCATE02\0\0/${"x".repeat(200_000)}`]: /corrupt/,
    "\0mlocate\0\0\0\0": /mlocate's format/,
    "\0plocate\0\0\0\0": /plocate's format/,
    ["er/ines".repeat(40)]: /bigram/,
  };
  for (const [text, message] of Object.entries(cases))
    assert.throws(() => read(Buffer.from(text, "latin1")), message);
});

gnuTest("GNU locate reads what findc writes", async () => {
  await check(
    25,
    paths.filter((list) => list.length > 0),
    async (list) => {
      writeFileSync(file, await buildDatabase(list));
      const listed = execFileSync(gnuLocate, ["-0", "-d", file, "/"], { env: { LC_ALL: "C" } });
      assert.is(decode(listed), decode(nulSeparated(list)));
    },
  );
});

gnuTest("findc reads what frcode writes, as LOCATE02 and as slocate", async () => {
  await check(40, paths, fc.constantFrom([], ["-S", "0"], ["-S", "1"]), async (list, flags) => {
    assert.equal(read(execFileSync(frcode, ["-0", ...flags], { input: nulSeparated(list) })), list);
  });
});

test.run();
