// npm runs this to build the package: after `npm install` here, and when it installs from git.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

const npm = (...words) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...words], { stdio: "inherit" });

// For `npm install --global` of a git URL, npm passes --global on to the install that should bring
// the build tools into its clone, and so they never arrive.
if (!existsSync("node_modules/tsx")) {
  const here = ["--global=false", "--location=project", `--prefix=${process.cwd()}`];
  npm(
    "ci",
    ...here,
    "--include=dev",
    "--ignore-scripts",
    "--dry-run=false",
    "--no-audit",
    "--no-fund",
  );
}
npm("run", "build");
