import { mkdirSync, writeFileSync } from "node:fs";
import { manualPage } from "../cli/manuals/man.ts";

/** Writes the manual page that the package installs. */
export function buildManuals(): void {
  const folder = new URL("../../dist/", import.meta.url);
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL("findc.1", folder), manualPage());
}
