import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  lstatSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "../../src/compile.ts";
import { chooseSearch } from "../../src/runner/choose.ts";
import { functionOf } from "../../src/runner/load.ts";
import { decode, encode } from "../../targets/typescript/runtime/bytes.ts";
import { quoted } from "../../targets/typescript/runtime/quoting.ts";
import { scratch } from "../support/scratch.js";

/** A new tree. A path ending in `/` is a directory, `{ link }` a link, and `\udcXX` a raw byte. */
export function plant(entries) {
  const root = scratch();
  const pairs = Array.isArray(entries)
    ? entries.map((path) => [path, ""])
    : Object.entries(entries);
  for (const [path, content] of pairs) {
    const full = `${root}/${path}`;
    mkdirSync(encode(path.endsWith("/") ? full : dirname(full)), { recursive: true });
    if (typeof content.link === "string") symlinkSync(encode(content.link), encode(full));
    else if (!path.endsWith("/"))
      writeFileSync(encode(full), typeof content === "string" ? encode(content) : content);
  }
  return root;
}

/** Every path under a directory, sorted, read without the code under test. */
export function listTree(root, below = "") {
  const entries = readdirSync(encode(`${root}/${below}`), {
    withFileTypes: true,
    encoding: "buffer",
  });
  const paths = entries.flatMap((entry) => {
    const path = below + decode(entry.name);
    return entry.isDirectory() ? [`${path}/`, ...listTree(root, `${path}/`)] : [path];
  });
  return paths.sort();
}

export const searchOf = (source, set) => functionOf(chooseSearch(source, { set }).query);

/** The lines that a query prints, in order. Trouble is thrown. */
export const lines = (source, cwd, set) => searchOf(source, set).sync({}, { cwd });

export const found = (source, cwd, set) => lines(source, cwd, set).sort();

/** The lines and the messages of a query that meets trouble. */
export function attempt(source, cwd) {
  const errors = [];
  const printed = searchOf(source).sync(
    {},
    { cwd, onError: ({ message }) => errors.push(message) },
  );
  return { printed: printed.sort(), errors };
}

export function writeModule(source, options = {}, name = "rules.mjs") {
  const file = join(scratch(), name);
  writeFileSync(file, compile(source, { target: "js", ...options }).code);
  return file;
}

export const importModule = (source) => import(pathToFileURL(writeModule(source)).href);

/** Runs node, and gives its output as text in which raw bytes survive. */
export function node(args, { env, ...options } = {}) {
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, {
    env: { ...process.env, ...env },
    maxBuffer: Infinity,
    ...options,
  });
  return { status, signal, stdout: decode(stdout), stderr: decode(stderr) };
}

export const runModule = (source, cwd, options) => node([writeModule(source)], { cwd, ...options });

export const takesRawNames = (() => {
  try {
    return listTree(plant(["\udcff"]))[0] === "\udcff";
  } catch {
    return false;
  }
})();

/** Spawn options under which permissions count: root gives up its powers. */
export const unprivileged = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

/** Runs a program with a terminal for its three streams, and gives what the terminal was sent. */
export function onTerminal(words, { env, ...options } = {}) {
  const { stdout } = spawnSync("script", ["-qec", words.map(quoted).join(" "), "/dev/null"], {
    env: { ...process.env, SHELL: "/bin/sh", NO_COLOR: "1", ...env },
    ...options,
  });
  return decode(stdout).replaceAll("\r\n", "\n");
}

export const hasScript = /util-linux/.test(spawnSync("script", ["--version"]).stdout ?? "");

export const read = (root, path) => decode(readFileSync(encode(join(root, path))));

/** As `listTree`, with `=` and a file's text or `>` and a link's. */
export const contents = (root) =>
  listTree(root).map((path) => {
    const full = encode(join(root, path));
    if (path.endsWith("/")) return path;
    return lstatSync(full).isFile()
      ? `${path}=${read(root, path)}`
      : `${path}>${readlinkSync(full)}`;
  });
