import type { Finding } from "../check.ts";

/** The message with its fix, for a format that has no place of its own for one. */
export const withAdvice = ({ message, fix }: Finding): string =>
  fix ? `${message}. ${fix.safe ? "Write" : "Perhaps you meant"}: ${fix.command}` : message;
