import type { Span } from "../../grammar/ir/index.ts";
import type { SystemName } from "../../targets/dialects/index.ts";
import { readScript, type Unread } from "../reader/index.ts";
import { isGuarded } from "./guards.ts";
import { type Host, type Snippet, Unparsable } from "./hosts/host.ts";
import { hostOf, hostOfNamed } from "./hosts/index.ts";
import { codeBlocks, markdown } from "./hosts/markdown.ts";
import { nestedScripts } from "./hosts/nested.ts";
import { isBuildScript, shellScript } from "./hosts/shell.ts";
import { isFind, judge, type Situation, type Subject } from "./judge.ts";
import { Locator } from "./locator.ts";
import { type Mend, mendAll, type Rejudge } from "./mend.ts";
import { type CheckOptions, type Surroundings, type Systems, systemsOf } from "./options.ts";
import { readsAnother } from "./places/neighbours.ts";
import { type Place, systemsFor } from "./places/place.ts";
import type { Problem } from "./problem.ts";
import { Script } from "./script.ts";
import { isSilencedAt, isSilencedInFile } from "./comments/silence.ts";
import { MAY_SERVE, subjectsOf } from "./subjects.ts";
import { contains, slice } from "./text/edits.ts";
import { type Excerpt, through } from "./text/excerpt.ts";
import { normalized } from "./text/lines.ts";
import { LIKE_A_COMMAND, mentionsOfFind } from "./unread.ts";
import { isCommentedOut } from "./comments/index.ts";
import { listWaives } from "./comments/waivers.ts";

const DEEPEST_NESTING = 4;

/** A command that was read, and what is wrong with it. */
export interface Verdict {
  readonly subject: Subject;
  /** Its script, as an excerpt of the file's normalized text. */
  readonly excerpt: Excerpt;
  readonly place: Place;
  /** The systems that it was checked for. */
  readonly systems: readonly SystemName[];
  readonly problems: readonly Problem[];
  mend(mayGuess: boolean): Mend | undefined;
}

/** Something that keeps a script from being run, or read. The span is into the normalized text. */
export interface Failure {
  readonly rule: "unparsable-file" | "invalid-command";
  readonly message: string;
  readonly span: Span;
}

export interface Inspection {
  /** The file's normalized text, as an excerpt of the text that was given. */
  readonly file: Excerpt;
  readonly verdicts: readonly Verdict[];
  readonly failures: readonly Failure[];
  readonly unread: readonly Unread[];
}

/** A script, with what the scripts around it have shown. */
interface Level extends Snippet {
  readonly depth: number;
  /** Its tools are checked even if it has no find. */
  readonly checksTools: boolean;
  /** It runs in a container or on another machine. */
  readonly isRemote: boolean;
}

function parsed(text: string, level: Level) {
  const { reveal } = level.excerpt;
  const allCommands = level.checksTools || MAY_SERVE.test(text);
  const reading = readScript(text, { lenient: true, allCommands, reveal });
  const script = new Script(reading.readable, level);
  return { reading, script, subjects: subjectsOf(reading, script, level.checksTools) };
}

class Inspector implements Inspection {
  readonly file: Excerpt;
  readonly verdicts: Verdict[] = [];
  readonly failures: Failure[] = [];
  readonly unread: Unread[] = [];
  readonly #options: CheckOptions;
  readonly #around: Surroundings;
  readonly #systems: Systems;
  readonly #host: Host | undefined;
  readonly #path: string;

  constructor(source: string, options: CheckOptions, around: Surroundings) {
    this.#options = options;
    this.#around = around;
    this.#systems = systemsOf(options, around.targetReason);
    this.file = normalized(source);
    this.#path = around.path ?? options.file?.replaceAll("\\", "/") ?? "";
    const { file } = options;
    const hostFor = around.isMet ? hostOf : hostOfNamed;
    this.#host = file === undefined ? shellScript : hostFor(this.#path, this.file.text);
  }

  readFile(): void {
    const { text } = this.file;
    const checksTools = this.#options.allCommands ?? false;
    const isWanted = (part: string) => checksTools || /find/i.test(part);
    if (!isWanted(text)) return;
    let reason = this.#host
      ? "it stands in a string or a value, and nothing shows that a shell runs it"
      : "findc does not read this kind of file";
    try {
      for (const snippet of this.#host?.snippets(text, this.#path, isWanted) ?? []) {
        if (!isWanted(snippet.excerpt.reveal(snippet.excerpt.text))) continue;
        this.#read({
          ...snippet,
          isBuildStep: this.#host?.isBuildFile ?? isBuildScript(this.#path),
          isSetElsewhere: this.#isSetElsewhere,
          depth: 0,
          checksTools,
          isRemote: false,
        });
      }
    } catch (problem) {
      const fault =
        problem instanceof RangeError ? new Unparsable("it is too deeply nested", 0) : problem;
      if (!(fault instanceof Unparsable)) throw fault;
      const at = Math.min(fault.offset, text.length);
      reason = fault.message;
      // A template is not valid until it is filled in.
      if (LIKE_A_COMMAND.test(text) && !/(?<!\$)\{[{%]/.test(text)) {
        const message = `not checked, because ${fault.message}`;
        this.#fail({ rule: "unparsable-file", message, span: { start: at, end: at } });
      }
    }
    this.#countMentions(reason);
  }

  /** A script that reads others, or has no `#!` line and so is read by one, shares their variables. */
  readonly #isSetElsewhere = (name: string): boolean => {
    const { text } = this.file;
    const shares = this.#host === shellScript && (!text.startsWith("#!") || readsAnother(text));
    return (
      shares && /^[A-Z]/.test(name) && this.#around.neighbours?.().variables.has(name) === true
    );
  };

  #countMentions(reason: string): void {
    const { text } = this.file;
    const seen = [
      ...this.verdicts.map(({ excerpt, subject }) =>
        excerpt.locate(subject.words[0]?.span ?? subject.span),
      ),
      ...this.unread.map(({ span }) => span),
    ];
    const code = this.#host === markdown && codeBlocks(text).flatMap(({ lines }) => lines);
    for (const span of mentionsOfFind(text)) {
      const isProse =
        code && (text[span.start - 1] === "`" || !code.some((line) => contains(line, span)));
      if (isProse || seen.some((known) => contains(known, span))) continue;
      const name = slice(text, span);
      this.unread.push({ span, reason: name === "find" ? reason : `it is called as ${name}` });
    }
  }

  #fail(failure: Failure): void {
    const { rule, span } = failure;
    const { text } = this.file;
    if (this.#options.rules?.[rule] === "off") return;
    if (!isSilencedInFile(text, rule) && !isSilencedAt(text, span, rule))
      this.failures.push(failure);
  }

  #read(level: Level): void {
    const { excerpt, depth, checksTools } = level;
    const { reading, script, subjects } = parsed(excerpt.text, level);
    for (const { span, reason } of reading.unread) {
      this.unread.push({ span: excerpt.locate(span), reason: excerpt.reveal(reason) });
    }
    if (level.defect && subjects.length > 0)
      this.#fail({ rule: "invalid-command", ...level.defect });

    // What a host pastes in may be syntax, and only bash's syntax is known in full.
    const { failure } = reading;
    const isBash =
      !level.isZsh && !level.isFragment && !/\uE000|^@test\s|^#!.*ksh/m.test(excerpt.text);
    if (failure && depth === 0 && isBash && LIKE_A_COMMAND.test(excerpt.text) && !script.parses) {
      const span = excerpt.locate(failure.span);
      this.#fail({ rule: "unparsable-file", message: failure.message, span });
    }

    const file = { path: this.#path, text: this.file.text, given: this.#systems.given };
    const locator = new Locator(file, level, script);
    for (const subject of subjects) this.#judge(subject, script, level, locator);

    const finds = reading.invocations;
    for (const nested of depth < DEEPEST_NESTING ? nestedScripts(script, depth + 1) : []) {
      const owner = finds.find((find) => contains(find.span, nested.shell));
      const isFed = owner !== undefined;
      if (!checksTools && !isFed && !/find/i.test(nested.excerpt.text)) continue;
      const sound = [...nested.marks].filter(([, source]) => script.variables.givesText(source));
      this.#read({
        excerpt: through(excerpt, nested.excerpt),
        headings: [...level.headings, excerpt.locate(nested.span).start],
        settled: new Set([...level.settled, ...sound.map(([mark]) => mark)]),
        isSystemSpecific: level.isSystemSpecific || isGuarded(script, nested.span),
        placeAt: () => locator.placeInside(nested.span, owner),
        options: nested.options,
        isZsh: nested.sharesShell && level.isZsh,
        isFragment: !nested.namesShell || level.isFragment,
        isBuildStep: level.isBuildStep,
        isSetElsewhere: level.isSetElsewhere,
        getsMoreWords: nested.getsMoreWords,
        depth: depth + 1,
        checksTools: checksTools || isFed,
        isRemote: level.isRemote || nested.isRemote,
      });
    }
  }

  #isHeard(level: Level, script: Script, subject: Subject): Situation["isHeard"] {
    const host = { text: this.file.text, hasComments: this.#host?.hasComments === true };
    const { waived = "", targetReason } = this.#around;
    const { target, rules = {} } = this.#options;
    const isStrict = target !== undefined && targetReason === undefined;
    return (problem) =>
      rules[problem.rule] !== "off" &&
      (!problem.isSlight || isStrict || problem.rule in rules) &&
      !(problem.shellcheck && listWaives(waived, problem.shellcheck)) &&
      !isCommentedOut(problem, subject.span, script, level, host);
  }

  #judge(subject: Subject, script: Script, level: Level, locator: Locator): void {
    const { excerpt } = level;
    let place = locator.placeOf(subject);
    const isElsewhere = level.isRemote || locator.isElsewhere(subject, place);
    const isHeard = this.#isHeard(level, script, subject);
    const situationOf = (original = (span: Span) => span): Situation => ({
      place,
      from: this.#systems.from,
      isGuarded: (span) => isElsewhere || locator.isGuarded(original(span)),
      isHeard: (problem) => isHeard({ ...problem, span: original(problem.span) }),
    });
    let problems = judge(subject, script, situationOf());
    const { neighbours } = this.#around;
    if (neighbours && problems.some(({ systems }) => systems)) {
      const guessed = place;
      place = locator.amongNeighbours(subject, neighbours);
      if (place !== guessed) problems = judge(subject, script, situationOf());
    }

    const rejudge: Rejudge = (text, original) => {
      const { script: changed, subjects } = parsed(text, level);
      const same = subjects.find(
        ({ span, program }) =>
          program === subject.program && original(span).start === subject.span.start,
      );
      // A tool can be mended into another.
      if (!same) return isFind(subject) ? undefined : [];
      return judge(same, changed, situationOf(original));
    };
    this.verdicts.push({
      subject,
      excerpt,
      place,
      systems: isElsewhere ? [] : systemsFor(place, subject.program ?? "find"),
      problems,
      mend: (mayGuess) => mendAll(excerpt.text, problems, rejudge, mayGuess),
    });
  }
}

export function inspect(
  source: string,
  options: CheckOptions,
  around: Surroundings = {},
): Inspection {
  const inspector = new Inspector(source, options, around);
  inspector.readFile();
  return inspector;
}
