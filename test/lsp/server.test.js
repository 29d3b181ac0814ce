import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findc } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { applyEdit, Client, positionOf, rangeOf } from "./client.js";

const RULES = `let junk = "*.tmp" or "*.bak" # junk
let junk = junk or empty
query old($dir = "logs", $days = 30) {
  files in $dir
  where junk and size > 10 MiB and modified more than $days days ago
  print "{size} $dir"
}
query other($dir) { files in junk, $dir where name matches /a+/ run "wc {path}" in parallel }
`;

let client;
test.before(
  async () => (client = await Client.start({ initializationOptions: { target: "gnu" } })),
);
test.after(() => client.stop());

const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);
const hoverText = async (document, needle, shift) =>
  (await document.at("hover", needle, shift))?.contents.value;

async function labelsAfter(text, context) {
  const position = positionOf(`${text}§`, "§");
  return (await client.open(text).ask("completion", { position, context })).map(
    ({ label }) => label,
  );
}

test("a sound source, an empty one and one with only names have no diagnostics", async () => {
  for (const text of [RULES, "", "# soon\n", "let a = empty"])
    assert.equal(await client.open(text).diagnostics(), []);
});

test("a mistake is marked and mended in place, after any line end and astral characters", async () => {
  for (const lineEnd of ["\n", "\r\n", "\r"]) {
    const text = ["# 🦀", "files", 'where "🦀🦀" and modifed within 2 days', ""].join(lineEnd);
    const document = client.open(text);
    const diagnostics = await document.diagnostics();
    const range = { start: { line: 2, character: 17 }, end: { line: 2, character: 24 } };
    assert.equal(
      diagnostics.map((one) => [one.severity, one.range]),
      [[1, range]],
    );

    const [fix, ...others] = await document.ask("codeAction", { range, context: { diagnostics } });
    assert.equal([fix.kind, fix.title, others], ["quickfix", "Change to `modified`", []]);
    const [edit] = fix.edit.changes[document.uri];
    assert.is(applyEdit(text, edit), text.replace("modifed", "modified"));
    const elsewhere = { range: rangeOf(text, "files"), context: { diagnostics: [] } };
    assert.equal(await document.ask("codeAction", elsewhere), []);
  }
});

test("diagnostics follow edits, and go when the document is closed", async () => {
  const text = 'files where "🦀" and\r\nemty';
  const { uri, diagnostics } = client.open(text);
  assert.is((await diagnostics()).length, 1);
  const change = (version, range, newText) =>
    client.notify("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges: [{ range, text: newText }],
    });
  change(2, rangeOf(text, "emty"), "empty");
  assert.equal(await diagnostics(({ version }) => version === 2), []);
  change(3, rangeOf(text, "files"), "filez");
  assert.is((await diagnostics(({ version }) => version === 3)).length, 1);
  client.notify("textDocument/didClose", { textDocument: { uri } });
  assert.equal(await diagnostics(), []);
  const position = { line: 0, character: 0 };
  assert.is(await client.request("textDocument/hover", { textDocument: { uri }, position }), null);
});

test("warnings of the parser and of the optimizer are warnings", async () => {
  const found = await client.open("query q($unused) { files where type link }").diagnostics();
  assert.equal(codesOf(found), ["unused-parameter", "never-matches"]);
  assert.equal(
    found.map(({ severity }) => severity),
    [2, 2],
  );
});

test("completion offers what the grammar allows there, and no more", async () => {
  assert.equal(await labelsAfter("files follow "), ["links", "nothing", "symlinks"]);
  assert.equal(await labelsAfter("files where modified more "), ["than"]);
  const tests = await labelsAfter("let junk = empty\nfiles where ");
  for (const label of ["junk", "size", "not"]) assert.ok(tests.includes(label), label);
  assert.not(tests.includes("delete"));
  assert.equal(await labelsAfter("query q($dir) { files in $"), ["$dir"]);
  assert.equal(await labelsAfter("files # a remark "), []);
});

test("a brace opens the list for a field, but not for a block", async () => {
  const typed = { triggerKind: 2, triggerCharacter: "{" };
  assert.ok((await labelsAfter('files print "{', typed)).includes("stem"));
  assert.equal(await labelsAfter("files when empty {", typed), []);
  assert.ok((await labelsAfter("files when empty {")).includes("delete"));
});

test("a completion replaces the word that was begun", async () => {
  const text = 'files\r\nwhere "🦀" and hid print';
  const items = await client.open(text).at("completion", "hid", 3);
  const { textEdit } = items.find(({ label }) => label === "hidden");
  assert.is(applyEdit(text, textEdit), text.replace("hid", "hidden"));
});

test("hover explains a word and spells its test", async () => {
  const document = client.open(RULES);
  const { contents, range } = await document.at("hover", "size >", 2);
  assert.match(contents.value, "Compares the size");
  assert.match(contents.value, "```sh\n-size +10M\n```");
  assert.equal(range.start, positionOf(RULES, "size >"));
  assert.match(await hoverText(document, "ago"), "! -mtime -30");
  assert.match(await hoverText(document, '"*.bak"'), "```sh\n-name '*.bak'\n```");
  assert.match(
    await hoverText(document, "junk and"),
    /let junk = junk or empty[^]*\*\.tmp.*-empty/,
  );
  assert.match(await hoverText(document, "{size}"), "The size in bytes");
  assert.match(await hoverText(document, "$days days"), /type is number[^]*30/);
  assert.match(await hoverText(document, "in parallel"), "several commands at once");
  assert.is(await hoverText(document, "# junk", 4), undefined);
});

test("hover on a clause shows the command that findc compile prints", async () => {
  const { stdout } = findc(["-t", "gnu", "--query", "old", RULES]);
  assert.match(stdout, "find ");
  assert.match(await hoverText(client.open(RULES), "where junk"), `\`\`\`sh\n${stdout}\`\`\``);
});

test("hover works beside a mistake, and keeps the user's text inside its code block", async () => {
  const beside = client.open("files where size > 1 k and modifed within 2 days");
  assert.match(await hoverText(beside, "size"), "-size +1k");
  assert.match(
    await hoverText(client.open('files where "```"'), '"`'),
    "````sh\n-name '```'\n````",
  );
});

test("a name leads to the let that is in force, and a parameter to its declaration", async () => {
  const { uri, at } = client.open(RULES);
  const name = (line) => ({
    uri,
    range: { start: { line, character: 4 }, end: { line, character: 8 } },
  });
  assert.equal(await at("definition", "junk and"), name(1));
  assert.equal(await at("definition", "junk and", 4), name(1));
  assert.equal(await at("definition", "junk or"), name(0));
  assert.equal((await at("definition", '$dir"')).range.start, positionOf(RULES, "$dir ="));
  assert.equal((await at("definition", "$dir where")).range.start, positionOf(RULES, "$dir)"));
  for (const needle of ["junk, $dir", "size >", "empty"])
    assert.is(await at("definition", needle), null);

  const broken = "# 🦀\r\nlet a1 = empty\r\nfiles where a1 and (";
  assert.equal((await client.open(broken).at("definition", "a1 and")).range, rangeOf(broken, "a1"));
});

test("formatting gives what findc fmt gives, in the project's style", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, ".prettierrc"), '{ "tabWidth": 8, "printWidth": 30 }');
  const text = 'query q{FILES in src   where "🦀" and size>1 MiB}\r\n';
  const format = (source, name) =>
    client
      .open(source, pathToFileURL(join(cwd, name)).href)
      .ask("formatting", { options: { tabSize: 3, insertSpaces: true } });
  const formatted = applyEdit(text, (await format(text, "a.findc"))[0]);
  assert.match(formatted, "{\r\n        files");
  assert.is(formatted, findc(["fmt", "-"], { cwd, input: text }).stdout);
  assert.equal(await format(formatted, "b.findc"), []);
  assert.is(await format("files where (", "c.findc"), null);
});

test("semantic tokens cut a string at a line's end", async () => {
  const { legend } = client.server.capabilities.semanticTokensProvider;
  const { data } = await client.open('files print "🦀\r\nb"').ask("semanticTokens/full");
  const [type, action, string] = ["type", "function", "string"].map((one) =>
    legend.tokenTypes.indexOf(one),
  );
  const expected = [
    [0, 0, 5, type],
    [0, 6, 5, action],
    [0, 6, 3, string],
    [1, 0, 2, string],
  ];
  assert.equal(
    data,
    expected.flatMap((token) => [...token, 0]),
  );
});

test("no request fails, wherever the cursor is and wherever the source is cut", async () => {
  const text = `let e = "*.$ext" and size > $n\n${RULES}entries where e or succeeds "true" count`;
  const whole = client.open(text);
  for (const { index } of text.matchAll(/\S+/g)) {
    const cut = client.open(text.slice(0, index + 2));
    const position = positionOf(text, "", index + 1);
    for (const method of ["hover", "definition", "completion"])
      await Promise.all([whole, cut].map((document) => document.ask(method, { position })));
    assert.not(codesOf(await cut.diagnostics()).includes("internal-error"));
  }
});

test.run();
