/** A place in a regex. It is passed by reading a character, by an assertion, or freely. */
export interface Place {
  readonly reads?: RegExp;
  readonly asserts?: string;
  readonly next: Place[];
}

/** Part of a regex: given the place after it, it returns the place before it. */
export type Piece = (after: Place) => Place;

export function repeated(piece: Piece, operator: string): Piece {
  const range = { "*": "{0,}", "+": "{1,}", "?": "{0,1}" }[operator] ?? operator;
  const [min = "", max = min] = range.slice(1, -1).split(",");
  return (after) => {
    let place: Place = { next: [after] };
    if (max === "") place.next.push(piece(place));
    for (let count = Number(min); count < Number(max); count++) {
      place = { next: [piece(place), after] };
    }
    for (let count = 0; count < Number(min); count++) place = piece(place);
    return place;
  };
}

/** Reads a regex with no look-around, back-reference or lazy repeat. */
export function parseRegex({ source, flags }: RegExp): Piece {
  const lexeme = /\(\?:|\[(?:\\.|[^\]\\])*\]|\\u\{\w+\}|\\u\w{4}|\\x\w\w|\\.|\{[\d,]+\}|./gsu;
  const tokens = (source.match(lexeme) ?? []).reverse();
  const atom = (token: string): Piece => {
    if (token.startsWith("(")) return choice();
    if (["^", "$", "\\b"].includes(token)) return (after) => ({ asserts: token, next: [after] });
    const reads = new RegExp(token, flags.replace("g", ""));
    return (after) => ({ reads, next: [after] });
  };
  const choice = (): Piece => {
    let items: Piece[] = [];
    const options = [items];
    for (let token = tokens.pop(); token && token !== ")"; token = tokens.pop()) {
      const last = /^[*+?{]/.test(token) && items.pop();
      if (token === "|") options.push((items = []));
      else items.push(last ? repeated(last, token) : atom(token));
    }
    return (after) => ({
      next: options.map((option) => option.reduceRight((place, item) => item(place), after)),
    });
  };
  return choice();
}

/** All the places where a match could be, after some text. */
export interface State {
  readonly places: readonly Place[];
  readonly after: "start" | "word" | "other";
  /** By code point: the next state, or null when a match ends before that character. */
  readonly ascii: (State | null | undefined)[];
  readonly others: Map<number, State | null>;
}

/** Finds a regex in linear time, whatever the text, by building a DFA as far as the text needs. */
export class Automaton {
  readonly #goal: Place = { next: [] };
  readonly #first: Place;
  readonly #numbers = new Map<Place, number>();
  readonly #states = new Map<string, State>();
  /** A character that starts the regex afresh, and that no match spans. */
  readonly #separator: number;

  constructor(regex: RegExp, separator = "") {
    this.#first = parseRegex(regex)(this.#goal);
    this.#separator = separator ? separator.charCodeAt(0) : -1;
  }

  test(text: string): boolean {
    const state = this.read(this.start(), text);
    return !state || this.ends(state);
  }

  start(): State {
    return this.#state([], "start");
  }

  /** The state after more text, or null as soon as there is a match. */
  read(from: State, text: string): State | null {
    let state: State | null = from;
    for (let index = 0; state && index < text.length; index++) {
      let code = text.charCodeAt(index);
      if (code >= 0xd800 && (code = text.codePointAt(index) ?? code) > 0xffff) index++;
      const known: State | null | undefined =
        code < 128 ? state.ascii[code] : state.others.get(code);
      state = known === undefined ? this.#advance(state, code) : known;
    }
    return state;
  }

  /** Whether there is a match if the text ends here. */
  ends(state: State): boolean {
    return this.#reach(state, "").has(this.#goal);
  }

  #reach({ places, after }: State, character: string): Set<Place> {
    const holds: Record<string, boolean> = {
      "^": after === "start",
      $: character === "",
      "\\b": (after === "word") !== /\w/.test(character),
    };
    const reached = new Set([this.#first, ...places]);
    for (const { reads, asserts, next } of reached) {
      if (!reads && (!asserts || holds[asserts])) for (const place of next) reached.add(place);
    }
    return reached;
  }

  #advance(state: State, code: number): State | null {
    const character = code === this.#separator ? "" : String.fromCodePoint(code);
    const reached = this.#reach(state, character);
    const places = [...reached].flatMap(({ reads, next }) => (reads?.test(character) ? next : []));
    const after = character === "" ? "start" : /\w/.test(character) ? "word" : "other";
    const next = reached.has(this.#goal) ? null : this.#state([...new Set(places)], after);
    if (code < 128) state.ascii[code] = next;
    else state.others.set(code, next);
    return next;
  }

  #state(places: Place[], after: State["after"]): State {
    const numbers = this.#numbers;
    for (const place of places) if (!numbers.has(place)) numbers.set(place, numbers.size);
    const key =
      after +
      places
        .map((place) => numbers.get(place))
        .sort()
        .join();
    const state = this.#states.get(key) ?? { places, after, ascii: Array(128), others: new Map() };
    // Some regexes have a vast number of states. Forgetting them keeps memory flat.
    if (this.#states.size > 4000) this.#states.clear();
    this.#states.set(key, state);
    return state;
  }
}
