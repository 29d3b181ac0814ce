import { destination, stat, typeOf } from "./entry.ts";
import type { Entry } from "./search.ts";

/** For the kinds that LS_COLORS does not name. */
export const USUAL_COLORS = "di=01;34:ln=01;36:pi=33:so=01;35:bd=01;33:cd=01;33:ex=01;32";

export const COLOR_KEYS: Record<string, string> = { d: "di", p: "pi", s: "so", b: "bd", c: "cd" };

/** The keys of LS_COLORS that fit an entry, the most particular first. `*` stands for its ending. */
export function colorKeys(entry: Entry, linksTakeColor: boolean): string[] {
  const stats = entry.type === "l" ? destination(entry) : stat(entry);
  if (!stats) return ["or", "ln"];
  if (entry.type === "l" && !linksTakeColor) return ["ln"];
  const type = typeOf(stats);
  const has = (bits: number, key: string) => ((stats.mode & bits) === bits ? [key] : []);
  if (type === "d") return [...has(0o1002, "tw"), ...has(0o2, "ow"), ...has(0o1000, "st"), "di"];
  if (type !== "f") return [COLOR_KEYS[type] ?? ""];
  const special = [...has(0o4000, "su"), ...has(0o2000, "sg")];
  const linked = stats.nlink > 1 ? ["mh"] : [];
  return [...special, ...(stats.mode & 0o111 ? ["ex"] : []), ...linked, "*", "fi"];
}

/** Colours text that ends in an entry's name as ls would, and the path before that as a directory. */
export function painter(setting = process.env.LS_COLORS): (entry: Entry, text: string) => string {
  const pairs = `${USUAL_COLORS}:${setting ?? ""}`.split(":").map((pair) => pair.split("="));
  const colors = new Map(pairs.map(([key = "", color = ""]) => [key, color]));
  // Of two endings that fit, the later one wins.
  const endings = [...colors.keys()].filter((key) => key.startsWith("*")).reverse();
  const colorOf = (key: string | undefined) =>
    /^(?!0*$)[\d;]+$/.exec(colors.get(key ?? "") ?? "")?.[0];
  const endingOf = (name: string) => {
    const lower = name.toLowerCase();
    const fitting = endings.filter((key) => lower.endsWith(key.slice(1).toLowerCase()));
    return fitting.find((key) => name.endsWith(key.slice(1))) ?? fitting[0];
  };
  const colored = (text: string, color: string | undefined) =>
    color && text ? `\x1b[${color}m${text}\x1b[0m` : text;
  return (entry, text) => {
    let color: string | undefined;
    try {
      const keys = colorKeys(entry, colors.get("ln") === "target");
      color = keys.map((key) => colorOf(key === "*" ? endingOf(entry.name) : key)).find(Boolean);
    } catch {
      // What is gone, or may not be looked at, is still printed.
    }
    const cut = text.lastIndexOf("/") + 1;
    return colored(text.slice(0, cut), colorOf("di")) + colored(text.slice(cut), color);
  };
}
