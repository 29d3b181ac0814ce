// Where a step of a CI job runs, from the mappings around it.
import { type Data, isData, listOf, textOf, valueAt } from "../data.ts";
import { systemOfImage, systemOfRunner } from "./images.ts";
import { filledIn, rowsOf } from "./matrix.ts";
import { addedByApk, replacedByGnu, usesApk } from "./packages.ts";
import type { Machine, Place } from "./place.ts";
import { letsThrough } from "./steps.ts";

/** The keys that name an image, and a runner, in the common CI services and in Taskfiles. */
const IMAGE_KEYS = ["container", "image", "docker"];
const RUNNER_KEYS = ["runs-on", "pool", "macos", "macos_instance", "machine", "os", "platforms"];
const DEEPEST_TEMPLATE = 8;

/** The job with what it takes from GitLab's `extends`, or from a CircleCI executor. */
function withTemplates(job: Data, root: Data, depth = 0): Data {
  const executor = textOf(valueAt(job, "executor", "name") ?? job.executor);
  const templates = [
    ...listOf(job.extends).map((name) => root[String(name)]),
    valueAt(root, "executors", executor),
  ].filter(isData);
  const inherited = depth < DEEPEST_TEMPLATE ? templates : [];
  return Object.assign({}, ...inherited.map((base) => withTemplates(base, root, depth + 1)), job);
}

function imageOf(job: Data, row: Data): string {
  const [given] = listOf(IMAGE_KEYS.map((key) => job[key]).find(Boolean));
  const image = valueAt(given, "image") ?? valueAt(given, "name") ?? given;
  return typeof image === "string" ? filledIn(image, row) : "";
}

function runnersOf(job: Data, row: Data): string[] {
  const key = RUNNER_KEYS.find((name) => job[name]);
  if (!key) return systemOfRunner(textOf(job.tags)) === "macos" ? [textOf(job.tags)] : [];
  if (key.startsWith("macos")) return ["macOS"];
  if (key === "machine") return [systemOfRunner(textOf(job[key])) ? textOf(job[key]) : "Linux"];
  const alternatives = key === "os" || key === "platforms" ? listOf(job[key]) : [job[key]];
  return alternatives.map((labels) => filledIn(textOf(labels), row));
}

function machinesOf(job: Data, row: Data, scripts: string, variables: Data): Machine[] {
  const written = imageOf(job, row);
  const image = written.replace(
    /\$\{?(\w+)\}?/g,
    (whole, name: string) => textOf(variables[name]) || whole,
  );
  const runners = runnersOf(job, row);
  if (image && !runners.some((runner) => systemOfRunner(runner) === "macos")) {
    // Where a matrix gives several images, apk may be for only one of them.
    const system = systemOfImage(image, written === imageOf(job, {}) && usesApk(scripts));
    return [{ system, reason: `the job's image is ${image}`, installed: addedByApk(scripts) }];
  }
  return runners.flatMap((runner) => {
    const system = systemOfRunner(runner);
    const installed = system === "macos" ? replacedByGnu(scripts) : addedByApk(scripts);
    return system ? [{ system, reason: `the job runs on ${runner}`, installed }] : [];
  });
}

function runnerOs(job: Data, row: Data, { system }: Machine): string {
  if (system === "macos") return "macOS";
  return /windows/i.test(runnersOf(job, row).join()) ? "Windows" : "Linux";
}

/** `maps` are those around the script, the whole document first. Nothing if they do not tell. */
export function placeOfStep(maps: readonly Data[]): Place | undefined {
  const [root = {}, ...inner] = maps;
  const outer = isData(root.default) ? [root, root.default] : [root];
  const scopes = [...outer, ...inner.map((map) => withTemplates(map, root))];
  const job = scopes.findLast((map) => imageOf(map, {}) || runnersOf(map, {}).length > 0);
  if (!job) return undefined;

  const isShared = outer.includes(job);
  const own = isShared ? [job.before_script, job.before_install, scopes.at(-1)] : job;
  const scripts = textOf([own, outer.map((map) => map.before_script)], "\n");
  const variables: Data = Object.assign({}, ...scopes.map((map) => map.variables));
  const runs = rowsOf(valueAt(job, "strategy", "matrix")).flatMap((row) =>
    machinesOf(job, row, scripts, variables).map((machine) => {
      const context = { matrix: row, runner: { os: runnerOs(job, row, machine) } };
      return { machine, isReached: inner.every((map) => letsThrough(textOf(map.if), context)) };
    }),
  );
  if (runs.length === 0) return undefined;
  return runs.filter(({ isReached }) => isReached).map(({ machine }) => machine);
}
