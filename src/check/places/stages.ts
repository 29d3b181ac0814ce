import { systemOfImage } from "./images.ts";
import { ApkWorld, usesApk } from "./packages.ts";
import type { Place } from "./place.ts";

interface Stage {
  /** The image that it, or the first stage that it builds on, starts from. */
  readonly image: string;
  readonly world: ApkWorld;
  runsApk: boolean;
}

/** Follows a Dockerfile's instructions, to tell which system each script runs on. */
export class Stages {
  readonly #file: string;
  readonly #arguments = new Map<string, string>();
  readonly #named = new Map<string, Stage>();
  #current: Stage | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  /** Only an `ARG` above the first `FROM` can be used in one. */
  argument(operands: string): void {
    if (this.#current) return;
    for (const [, name = "", value = ""] of operands.matchAll(/(\w+)=("[^"]*"|'[^']*'|\S*)/g)) {
      this.#arguments.set(name, this.#expand(value));
    }
  }

  from(operands: string): void {
    const [written = "", , name] = operands.trim().split(/\s+/);
    const image = this.#expand(written);
    const base = this.#named.get(image.toLowerCase());
    this.#current = {
      image,
      runsApk: false,
      ...base,
      world: new ApkWorld(this.#file, base?.world),
    };
    if (name) this.#named.set(name.toLowerCase(), this.#current);
  }

  /** Where the command at each offset of the script runs. */
  run(script: string): (offset: number) => Place {
    const stage = this.#current;
    if (!stage) return () => [{ system: "gnu", reason: "it runs in a container" }];
    // A script that looks for apk is written for several images.
    stage.runsApk ||= usesApk(script) && !/\b(?:apt|apt-get|dnf|yum)\s/.test(script);
    const system = systemOfImage(stage.image, stage.runsApk);
    const isNamed = system === systemOfImage(stage.image, false);
    const reason = isNamed ? `the image is ${stage.image}` : "this stage runs apk";
    const before = new ApkWorld(this.#file, stage.world);
    stage.world.run(script);
    return (offset) => {
      const installed = new ApkWorld(this.#file, before).run(script.slice(0, offset));
      return [{ system, reason, installed }];
    };
  }

  #expand(text: string): string {
    return text
      .replaceAll(/["']/g, "")
      .replace(
        /\$(?:(\w+)|\{(\w+)(?::?-([^}]*))?\})/g,
        (whole, bare?: string, braced?: string, fallback?: string) =>
          this.#arguments.get(bare ?? braced ?? "") || (fallback ?? whole),
      );
  }
}
