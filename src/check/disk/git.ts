import { spawnSync } from "node:child_process";

/** Paths from the root of a work tree, with each byte as a character. Empty if git cannot tell. */
function listed(root: string, ...args: string[]): Set<string> {
  // A repository's own settings could name a program for git to start as its file monitor.
  const command = ["-c", "core.fsmonitor=false", "ls-files", "-z", "--exclude-standard", ...args];
  const { stdout, status } = spawnSync("git", command, {
    cwd: root,
    encoding: "latin1",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "ignore"],
  });
  return new Set(status === 0 ? stdout.split("\0").map((path) => path.replace(/\/$/, "")) : []);
}

/** A folder that is ignored whole stands for its contents. */
export const ignoredIn = (root: string): Set<string> =>
  listed(root, "--others", "--ignored", "--directory");

/** The files that `.gitattributes` marks as generated. */
export const generatedIn = (root: string): Set<string> =>
  listed(
    root,
    "--cached",
    "--others",
    "--",
    ":(attr:linguist-generated)",
    ":(attr:linguist-generated=true)",
  );
