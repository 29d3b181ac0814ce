// An editor's side of the protocol, written out so that the tests share no code with the server.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cliPath } from "../support/cli.js";

const LINE_END = /\r\n?|\n/;

/** The position of the first `needle` in the text, and `shift` code units on. */
export function positionOf(text, needle, shift = 0) {
  const offset = text.indexOf(needle);
  if (offset < 0) throw new Error(`${needle} is not in the text`);
  const lines = text.slice(0, offset + shift).split(LINE_END);
  return { line: lines.length - 1, character: lines.at(-1).length };
}

export const rangeOf = (text, needle) => ({
  start: positionOf(text, needle),
  end: positionOf(text, needle, needle.length),
});

export function applyEdit(text, { range, newText }) {
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  const offsetOf = ({ line, character }) => starts[line] + character;
  return text.slice(0, offsetOf(range.start)) + newText + text.slice(offsetOf(range.end));
}

export class Client {
  /** What the server gets when it asks for its settings. */
  settings = null;
  #unread = Buffer.alloc(0);
  #inbox = [];
  #count = 0;

  static async start({ settings = null, ...parameters } = {}) {
    const client = new Client();
    client.settings = settings;
    client.server = await client.request("initialize", {
      processId: null,
      rootUri: null,
      capabilities: {},
      ...parameters,
    });
    client.notify("initialized", {});
    return client;
  }

  constructor() {
    this.process = spawn(process.execPath, [cliPath, "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.process.stdout.on("data", (data) => this.#receive(data));
    this.exited = once(this.process, "close").then(([status]) => status);
  }

  notify(method, params) {
    this.#send({ method, params });
  }

  async request(method, params) {
    const id = ++this.#count;
    this.#send({ id, method, params });
    const { result, error } = await this.#take((reply) => reply.id === id && !reply.method);
    if (error) throw Object.assign(new Error(error.message), error);
    return result;
  }

  /** The next notification of that kind that the predicate accepts. */
  async notification(method, accepts = () => true) {
    return (await this.#take((one) => one.method === method && accepts(one.params))).params;
  }

  open(text, uri = `untitled:${++this.#count}`) {
    const textDocument = { uri };
    this.notify("textDocument/didOpen", {
      textDocument: { uri, languageId: "findc", version: 1, text },
    });
    const ask = (method, params) =>
      this.request(`textDocument/${method}`, { textDocument, ...params });
    return {
      uri,
      ask,
      at: (method, needle, shift) => ask(method, { position: positionOf(text, needle, shift) }),
      diagnostics: async (accepts = () => true) => {
        const isOurs = (params) => params.uri === uri && accepts(params);
        return (await this.notification("textDocument/publishDiagnostics", isOurs)).diagnostics;
      },
    };
  }

  async stop() {
    await this.request("shutdown");
    this.notify("exit");
    return this.exited;
  }

  #send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  #receive(data) {
    this.#unread = Buffer.concat([this.#unread, data]);
    for (let end; (end = this.#unread.indexOf("\r\n\r\n")) >= 0;) {
      const [, length] = /^Content-Length: (\d+)$/.exec(this.#unread.toString("ascii", 0, end));
      const next = end + 4 + Number(length);
      if (this.#unread.length < next) break;
      const message = JSON.parse(this.#unread.toString("utf8", end + 4, next));
      this.#unread = this.#unread.subarray(next);
      if (message.method && "id" in message) {
        const result = message.method === "workspace/configuration" ? [this.settings] : null;
        this.#send({ id: message.id, result });
      } else this.#inbox.push(message);
    }
  }

  /** Gives up in the end, so that a server that says nothing fails the test and does not hang it. */
  async #take(accepts) {
    for (;;) {
      const index = this.#inbox.findIndex(accepts);
      if (index >= 0) return this.#inbox.splice(index, 1)[0];
      await once(this.process.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    }
  }
}
