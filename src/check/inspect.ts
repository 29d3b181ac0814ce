import type { Span } from "../../grammar/ir/index.ts";
import { findInvocations, type Invocation } from "./invocations.ts";
import { systemSpecificSpans } from "./guards.ts";
import { type Host, type Snippet, Unparsable } from "./hosts/host.ts";
import { hostOfNamed, shellScript } from "./hosts/index.ts";
import { nestedScripts } from "./hosts/nested.ts";
import { portabilityIn } from "./portability.ts";
import { isSilencedAt, isSilencedInFile } from "./silence.ts";
import { systemsOf } from "./systems.ts";
import { contains, slice } from "./text/edits.ts";
import { type Excerpt, through } from "./text/excerpt.ts";
import { lineAt, normalized } from "./text/lines.ts";
import { trapsIn } from "./traps/index.ts";
import type { Problem } from "./traps/trap.ts";
import { Variables } from "./variables.ts";

export interface CheckOptions {
  /** Its name tells the kind of file. Without one, the text is a shell script. */
  readonly file?: string;
  /** Systems, joined by commas. */
  readonly target?: string;
  /** The system that the commands were written for. By default each one's is inferred. */
  readonly from?: string;
}

const DEEPEST_NESTING = 4;

/** A command and what is wrong with it, traps first. */
export interface Verdict {
  readonly find: Invocation;
  /** Its script, as an excerpt of the file's normalized text. */
  readonly excerpt: Excerpt;
  readonly problems: readonly Problem[];
}

export interface Inspection {
  /** The file's normalized text, as an excerpt of the text that was given. */
  readonly file: Excerpt;
  readonly verdicts: readonly Verdict[];
  /** Why the file, or a script in it, cannot be parsed. Spans are into the normalized text. */
  readonly failures: readonly { readonly message: string; readonly span: Span }[];
}

/** `find` with an operand, where a command can start. Prose such as "cannot find it" has none. */
const LIKE_A_COMMAND =
  /(?:^|[;&|({`"'!=]|\b(?:then|do|else|if|sudo|exec|shell|run:|RUN|CMD)\s)[ \t@+-]*(?:\S*\/)?find["',]*[ \t]+[^\s=]/m;

function hostFor(text: string, { file }: CheckOptions): Host | undefined {
  return file === undefined ? shellScript : hostOfNamed(file, slice(text, lineAt(text, 0)));
}

export function inspect(source: string, options: CheckOptions): Inspection {
  const systems = systemsOf(options.target, options.from);
  const file = normalized(source);
  const { text } = file;
  const host = hostFor(text, options);
  const verdicts: Verdict[] = [];
  const failures: { message: string; span: Span }[] = [];
  const hasSilencers = text.includes("findc-ignore");

  function isSilenced(rule: string, { excerpt, headings }: Snippet, span: Span): boolean {
    if (!hasSilencers) return false;
    if (isSilencedInFile(text, rule) || isSilencedAt(excerpt.text, span, rule)) return true;
    const places = [excerpt.locate(span), ...headings.map((at) => ({ start: at, end: at }))];
    return host?.hasComments === true && places.some((place) => isSilencedAt(text, place, rule));
  }

  function read(snippet: Snippet, depth: number): void {
    const { excerpt } = snippet;
    const script = excerpt.text;
    if (!script.includes("find")) return;
    const { invocations, failure } = findInvocations(script);
    if (failure) {
      // What a host pastes in may be syntax, so a script with marks can be sound and not parse.
      const isSure = depth === 0 && !script.includes("\uE000") && LIKE_A_COMMAND.test(script);
      if (isSure && !isSilenced("unparsable-file", snippet, failure.span)) {
        failures.push({ message: failure.message, span: excerpt.locate(failure.span) });
      }
      return;
    }
    const mayNest = depth < DEEPEST_NESTING && /sh(?:\s+-|\s*<<)/.test(script);
    let specific: Span[] | undefined;
    const isSpecific = (span: Span) =>
      snippet.isSystemSpecific ||
      (specific ??= systemSpecificSpans(script)).some((outer) => contains(outer, span));
    const variables = new Variables(script, snippet.settled);
    for (const find of invocations) {
      const isHeard = ({ rule }: Problem) => !isSilenced(rule, snippet, find.span);
      const traps = trapsIn(find, systems, variables).filter(isHeard);
      const others = portabilityIn(find, systems, variables, traps).filter(
        (problem) => isHeard(problem) && !isSpecific(find.span),
      );
      verdicts.push({ find, excerpt, problems: [...traps, ...others] });
    }
    for (const nested of mayNest ? nestedScripts(script, depth + 1) : []) {
      const sound = [...nested.marks].filter(([, source]) => variables.isPlainExpansion(source));
      const inner: Snippet = {
        excerpt: through(excerpt, nested.excerpt),
        headings: [...snippet.headings, excerpt.locate(nested.span).start],
        isSystemSpecific: nested.isRemote || isSpecific(nested.span),
        settled: new Set([...snippet.settled, ...sound.map(([mark]) => mark)]),
      };
      read(inner, depth + 1);
    }
  }

  try {
    const snippets = text.includes("find") ? host?.snippets(text, options.file ?? "") : [];
    for (const snippet of snippets ?? []) read(snippet, 0);
  } catch (problem) {
    const fault =
      problem instanceof RangeError ? new Unparsable("it is too deeply nested", 0) : problem;
    if (!(fault instanceof Unparsable)) throw fault;
    const at = Math.min(fault.offset, text.length);
    if (LIKE_A_COMMAND.test(text) && !isSilencedInFile(text, "unparsable-file")) {
      failures.push({ message: fault.message, span: { start: at, end: at } });
    }
  }
  return { file, verdicts, failures };
}
