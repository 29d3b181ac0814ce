// Reads the manual's pages, and the examples in them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { projectRoot } from "../support/cli.js";

export const readPage = (name) => readFileSync(join(projectRoot, name), "utf8");

/** Each fenced block, with the line of prose above it. */
export const blocksIn = (text) =>
  [...text.matchAll(/^(?:([^`\n].*|`[^`].*)\n\n)?```(\w+)\n([^]*?)^```/gm)].map(
    ([, lead = "", language, code]) => ({ lead, language, code }),
  );

/** The commands of a `console` block, and what it shows under each. */
export const callsIn = (session) =>
  session
    .split(/^\$ /m)
    .slice(1)
    .map((call) => {
      const [command, ...lines] = call.trimEnd().split("\n");
      return { command, shown: lines.join("\n") };
    });

/** A line of … stands for any lines. */
export function assertShows(output, shown) {
  const literal = (part) => part.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const form = new RegExp(`^${shown.split(/^…$/m).map(literal).join("[^]*")}$`);
  if (!form.test(output.trim())) assert.fixture(output.trim(), shown);
}
