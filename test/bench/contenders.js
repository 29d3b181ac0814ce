// Ways to do a piece of work, each as `{ name, argv }`. An absent peer has no `argv`.
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cliPath, findc } from "../support/cli.js";
import { TOOLS } from "./tools.js";

export const node = (name, ...args) => ({ name, argv: [process.execPath, ...args] });
export const cli = (name, ...args) => node(name, cliPath, ...args);
export const shell = (name, command) => ({ name, argv: ["sh", "-c", command] });
export const peer = (name, ...args) => ({ name, argv: TOOLS[name] && [TOOLS[name].path, ...args] });
export const fd = (...args) => peer("fd", "--unrestricted", "--case-sensitive", "-tf", ...args);

export const ripgrep = (...args) => peer("ripgrep", "--no-config", "-uuu", ...args);

export function library(name, form) {
  const label = `${name} (${form})`;
  return TOOLS[name] ? node(label, TOOLS[name].path, form) : { name: label };
}

/** What findc prints for a call that has to go well. */
export function output(...args) {
  const { status, stdout, stderr } = findc(args);
  if (status !== 0) throw new Error(`findc ${args.join(" ")} failed: ${stderr}`);
  return stdout;
}

/** The command for the default target, which is what most people will run. */
export const generatedShell = (query) => shell("findc", output(query));

export function generatedModule(query, scratch) {
  const file = join(mkdtempSync(join(scratch, "module-")), "search.mjs");
  writeFileSync(file, output("-t", "js", query));
  return node("findc", file);
}

export const within = (cwd, ...contenders) => contenders.map((one) => ({ ...one, cwd }));
