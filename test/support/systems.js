import { spawnSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { which } from "./programs.js";
import { scratch } from "./scratch.js";

export const SYSTEMS = [
  "gnu",
  "macos",
  "freebsd",
  "openbsd",
  "netbsd",
  "busybox",
  "alpine",
  "toybox",
];

const APPLETS = ["find", "xargs", "grep", "sed", "stat", "date", "touch", "sort", "head"];
const NATIVE = { darwin: "macos", freebsd: "freebsd", openbsd: "openbsd", netbsd: "netbsd" };
const known = new Map();

function nativeSystem() {
  const { stdout } = spawnSync("find", ["--version"], { encoding: "utf8" });
  return stdout?.includes("GNU findutils") ? "gnu" : NATIVE[process.platform];
}

function locate(system) {
  const before = (folder) => folder + delimiter + process.env.PATH;
  const { FINDC_TOOLCHAINS } = process.env;
  const given = FINDC_TOOLCHAINS && resolve(FINDC_TOOLCHAINS, system, "bin");
  if (given && existsSync(join(given, "find"))) return before(given);
  if (system === nativeSystem()) return process.env.PATH;
  const multicall = (system === "busybox" || system === "toybox") && which(system);
  if (!multicall) return undefined;
  const bin = scratch();
  for (const applet of APPLETS) symlinkSync(multicall, join(bin, applet));
  return before(bin);
}

/** A PATH on which that system's own tools come first, or undefined if they are not here. */
export function pathOf(system) {
  if (!known.has(system)) known.set(system, locate(system));
  return known.get(system);
}
