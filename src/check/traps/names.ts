// Whether the names that a find prints can be expected to hold no spaces or quotes.
import type { FindNode, PlacedFind, Word } from "../../reader/index.ts";
import type { Script } from "../script.ts";
import { isNamed, NAME_TESTS, PATH_TESTS } from "./expression.ts";

/** The kernel and the package manager choose the names in these folders. */
const SYSTEM_FOLDER =
  /^(?:\$\w*(?:ROOTFS|SYSROOT|CHROOT|DESTDIR|BUILD_ROOT)\w*)?\/(?:proc|sys|dev|boot|etc|s?bin|lib[\w*]*|usr\/(?:local\/)?(?:s?bin|lib\w*|include|share))(?:\/|$)/;

/** Here programs choose them, at times after what a user has typed. */
const SERVICE_FOLDER = /^\/(?:run|var\/(?:log|lib|run|cache))(?:\/|$)/;

const REMOVES = /(?:^|[\s;&|/])(?:rm|unlink|shred|truncate|mv)(?:\s|$)/;

const pathOf = ({ source }: Word) => source.replaceAll(/["'{}]/g, "");

/** Every entry that passes has one of a few names that are written out. */
function spellsOutNames(node: FindNode | undefined): boolean {
  if (node?.kind === "group") return spellsOutNames(node.body);
  if (node?.kind === "and") return node.operands.some(spellsOutNames);
  if (node?.kind === "or") return node.operands.every(spellsOutNames);
  const pattern = isNamed(node, ...NAME_TESTS, ...PATH_TESTS) ? node.args[0]?.value : undefined;
  return /(?:^|\/)[\w.+-]+$/.test(pattern ?? "");
}

/**
 * A name that is written out can still lie in a folder with a space, and a service can make a name
 * with one. That is seldom so, and counts only where the pieces would be lost. `user` is the text that gets the names.
 */
export function hasPlainNames(find: PlacedFind, script: Script, user: string): boolean {
  const { starts, expression } = find;
  const isDestructive = REMOVES.test(user);
  const allStart = (folder: RegExp) =>
    starts.length > 0 && starts.every((start) => folder.test(pathOf(start)));
  if (allStart(SYSTEM_FOLDER)) return true;
  const signs = [spellsOutNames(expression), allStart(SERVICE_FOLDER)];
  return isDestructive ? signs.every(Boolean) : signs.includes(true) || listsOwnFiles(find, script);
}

/** A build lists the project's own files, whose names its maintainers choose. */
const listsOwnFiles = ({ starts }: PlacedFind, { facts }: Script): boolean =>
  facts.isBuildStep === true && !starts.some((start) => /^(?:[/~]|\$HOME\b)/.test(pathOf(start)));
