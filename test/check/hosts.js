// Each kind of file as a way to hold a one-line script, and to read or run it again without findc.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { scratch } from "../support/scratch.js";

const forMake = (script) => script.replaceAll("$", () => "$$");
const shell = (script) => ["sh", "-c", script];

function saved(text) {
  const file = join(scratch(), "host");
  writeFileSync(file, text);
  return file;
}

const make = (wrap) => ({
  file: "Makefile",
  needs: "make",
  wrap: (script) => wrap(forMake(script)),
  argv: (text) => ["make", "-s", "-f", saved(text)],
});

const workflow = (spell) => ({
  file: ".github/workflows/ci.yml",
  wrap: (script) => `jobs:\n  a:\n    steps:\n      - run: ${spell(script)}\n        name: last\n`,
  argv: (text) => shell(parse(text).jobs.a.steps[0].run),
});

export const HOSTS = {
  script: { file: "a.sh", wrap: (script) => `${script}\n`, argv: (text) => ["sh", saved(text)] },
  "sh -c": {
    file: "a.sh",
    wrap: (script) => `sh -c '${script.replaceAll("'", `'\\''`)}'\n`,
    argv: shell,
  },
  "sh -c in double quotes": {
    file: "a.sh",
    wrap: (script) => `sh -c "${script.replace(/["$`\\]/g, "\\$&")}"\n`,
    argv: shell,
  },
  "sh <<END": {
    file: "a.sh",
    wrap: (script) => `sh <<END\n${script.replace(/[$`\\]/g, "\\$&")}\nEND\n`,
    argv: shell,
  },
  recipe: make((script) => `all:\n\t@${script}\n`),
  "inline recipe": make((script) => `all: ; ${script}\n`),
  "$(shell)": make((script) => `X := $(shell exec >&2; ${script})\nall: ; @:\n`),
  "package.json": {
    file: "package.json",
    wrap: (script) => JSON.stringify({ scripts: { a: script }, private: true }, null, 2),
    argv: (text) => shell(JSON.parse(text).scripts.a),
  },
  RUN: {
    file: "Dockerfile",
    wrap: (script) => `FROM alpine\nRUN --network=none ${script}\n`,
    argv: (text) => shell(/^RUN --network=none (.*)\n$/m.exec(text)[1]),
  },
  "RUN <<END": {
    file: "Dockerfile",
    wrap: (script) => `FROM alpine\nRUN <<END\n${script}\nEND\n`,
    argv: (text) => shell(/<<END\n(.*)END\n/s.exec(text)[1]),
  },
  "RUN [sh -c]": {
    file: "Dockerfile",
    wrap: (script) => `FROM alpine\nRUN ${JSON.stringify(shell(script))}\n`,
    argv: (text) => JSON.parse(/^RUN (.*)/m.exec(text)[1]),
  },
  "plain YAML": workflow((script) => script),
  "single-quoted YAML": workflow((script) => `'${script.replaceAll("'", "''")}'`),
  "double-quoted YAML": workflow(JSON.stringify),
  "literal YAML": workflow((script) => `|\n          ${script}`),
  "folded YAML": workflow((script) => `>-\n          ${script}`),
};

/** What the file prints, on either stream, when its own host runs it. */
export function outputOf(host, text, options) {
  const [program, ...args] = host.argv(text);
  const { stdout, stderr } = spawnSync(program, args, { encoding: "utf8", input: "", ...options });
  return stdout + stderr;
}
