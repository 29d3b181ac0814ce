import { closeSync, fstatSync, openSync } from "node:fs";
import { buffered, type Output } from "./command-line.ts";
import { native } from "./paths.ts";
import { vital, type Search } from "./search.ts";

/** Empties the files, and opens them for output. Two names for one file share their output. */
export function outputFiles(search: Search): (path: string) => Pick<Output, "print"> {
  const outputs = new Map<string, Output>();
  return (path) => {
    if (path === "/dev/stdout") return search;
    const isOurs = path !== "/dev/stderr";
    const descriptor = isOurs ? vital(path, () => openSync(native(search, path), "w")) : 2;
    if (isOurs) search.closers.push(() => closeSync(descriptor));
    const { dev, ino } = fstatSync(descriptor, { bigint: true });
    const output = outputs.get(`${dev}:${ino}`) ?? buffered(descriptor, path);
    outputs.set(`${dev}:${ino}`, output);
    search.flushers.push(output.flush);
    search.closers.push(output.flush);
    return output;
  };
}
