import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

export const tool = (name) => join(projectRoot, "node_modules", ".bin", name);

/** The built package as `npm pack` would publish it. */
export function pack() {
  // npm would build again, under the feet of the other tests, so it packs a copy that has no scripts.
  const copy = scratch();
  const { files } = JSON.parse(readFileSync(join(projectRoot, "package.json")));
  for (const name of ["package.json", "README.md", "LICENSE", ...files])
    cpSync(join(projectRoot, name), join(copy, name), { recursive: true });
  execFileSync("npm", ["pkg", "delete", "scripts"], { cwd: copy });
  const name = execFileSync("npm", ["pack", "--silent"], { cwd: copy, encoding: "utf8" }).trim();
  return join(copy, name);
}

/** A project outside the checkout that has the tarball, and of the checkout's packages only those named. */
export function projectWith(tarball, packages) {
  const root = scratch();
  const home = join(root, "node_modules", "findc");
  mkdirSync(join(root, "node_modules", "@types"), { recursive: true });
  mkdirSync(home);
  execFileSync("tar", ["-xzf", tarball, "-C", home, "--strip-components=1"]);
  for (const name of packages)
    symlinkSync(join(projectRoot, "node_modules", name), join(root, "node_modules", name));
  writeFileSync(join(root, "package.json"), '{ "type": "module" }\n');
  return root;
}
