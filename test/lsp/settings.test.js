import { test } from "uvu";
import * as assert from "uvu/assert";
import { Client, rangeOf } from "./client.js";

/** BusyBox can do neither of these; macOS can do both. */
const SOURCE = `query a { files where created within 2 days }
query b { files where created since today }`;

const refuses = ({ diagnostics }) => diagnostics.length > 0;
const accepts = ({ diagnostics }) => diagnostics.length === 0;

/** Runs the body beside a server of its own, which must then exit cleanly. */
const withServer = (parameters, body) => async () => {
  const client = await Client.start(parameters);
  try {
    await body(client, client.open(SOURCE));
  } finally {
    assert.is(await client.stop(), 0);
  }
};

const push = (client, settings) => client.notify("workspace/didChangeConfiguration", { settings });

test(
  "each query that the target cannot express is marked, until the target is changed",
  withServer({}, async (client, document) => {
    const [first, second] = await document.diagnostics();
    assert.equal([first.code, second.code], ["unsupported", "unsupported"]);
    assert.equal(first.range, rangeOf(SOURCE, "created within 2 days"));
    assert.match(first.message, /^portable .*\nTargets that can: .*macos/);
    assert.match((await document.at("hover", "created")).contents.value, "cannot express");

    push(client, { findc: { target: "macos" } });
    assert.equal(await document.diagnostics(), []);
    assert.match((await document.at("hover", "created")).contents.value, /`macos`[^]*-B/);
    push(client, { target: "busybox" });
    assert.match((await document.diagnostics())[0].message, /^busybox /);
    push(client, { findc: { target: "ts" } });
    assert.equal(await document.diagnostics(), []);
  }),
);

test(
  "an editor that waits to be asked is asked, at the start and after each change",
  withServer(
    { capabilities: { workspace: { configuration: true } }, settings: { target: "macos" } },
    async (client, document) => {
      await document.diagnostics(accepts);
      client.settings = { target: "busybox" };
      push(client, null);
      await document.diagnostics(
        (one) => refuses(one) && /^busybox /.test(one.diagnostics[0].message),
      );
    },
  ),
);

test(
  "an unknown target is reported, and the one before it stays",
  withServer({ initializationOptions: { target: "macos" } }, async (client) => {
    push(client, { findc: { target: "windows" } });
    assert.match(
      (await client.notification("window/showMessage")).message,
      /"windows".*stays macos/,
    );
    assert.equal(await client.open(SOURCE).diagnostics(), []);
  }),
);

test("the server ends when its editor goes away", async () => {
  const client = await Client.start();
  client.process.stdin.end();
  assert.is(await client.exited, 1);
});

test.run();
