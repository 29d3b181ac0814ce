// A GitHub workflow's matrix, and the expressions that choose among its rows.

export type Data = Readonly<Record<string, unknown>>;

export const isData = (value: unknown): value is Data =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const valueAt = (value: unknown, ...path: readonly string[]): unknown =>
  path.reduce((outer, key) => (isData(outer) ? outer[key] : undefined), value);

export const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** GitHub refuses a matrix with more. */
const MOST_ROWS = 256;

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** The values of `matrix` in each run of the job. */
export function rowsOf(matrix: unknown): Data[] {
  if (!isData(matrix)) return [{}];
  const { include, exclude, ...axes } = matrix;
  let rows: Data[] = Object.keys(axes).length > 0 ? [{}] : [];
  for (const [key, values] of Object.entries(axes)) {
    rows = rows
      .flatMap((row) => listOf(values).map((value) => ({ ...row, [key]: value })))
      .slice(0, MOST_ROWS);
  }
  for (const pattern of listOf(exclude).filter(isData)) {
    rows = rows.filter((row) => !Object.keys(pattern).every((key) => same(row[key], pattern[key])));
  }
  const added: Data[] = [];
  for (const extra of listOf(include).filter(isData)) {
    const fits = (row: Data) =>
      Object.keys(extra).every((key) => !(key in axes) || same(row[key], extra[key]));
    if (rows.some(fits)) rows = rows.map((row) => (fits(row) ? { ...row, ...extra } : row));
    else added.push(extra);
  }
  return rows.length + added.length > 0 ? [...rows, ...added] : [{}];
}

/** Labels, or an image's name, as one text. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  return isData(value) ? textOf(Object.values(value)) : String(value ?? "");
}

/** The text with the row's value for each `${{ matrix.… }}`, or for the first of `a || b` that has one. */
export function filledIn(text: string, row: Data): string {
  const valueOf = (term: string) =>
    /^'(.*)'$/.exec(term)?.[1] ?? textOf(valueAt({ matrix: row }, ...term.split(".")));
  return text.replace(/\$\{\{(.*?)\}\}/gs, (whole, expression: string) => {
    const terms = expression.split("||").map((term) => term.trim());
    const isKnown = terms.every((term) => /^(?:matrix\.[\w.-]+|'[^']*')$/.test(term));
    return isKnown ? (terms.map(valueOf).find(Boolean) ?? "") : whole;
  });
}

const NAME = String.raw`(runner\.os|matrix\.[\w.-]+)`;
const COMPARISON = new RegExp(String.raw`^${NAME}\s*([=!])=\s*'?([^']*)'?$`);
const CALL = new RegExp(String.raw`^(startsWith|endsWith|contains)\(\s*${NAME}\s*,\s*'(.*)'\s*\)$`);

/** Whether one comparison on `runner.os` or the matrix holds. Nothing if it is of another form. */
export function holds(term: string, context: Data): boolean | undefined {
  if (term.startsWith("!")) {
    const inner = holds(term.slice(1).trim(), context);
    return inner === undefined ? undefined : !inner;
  }
  const read = (name: string) => textOf(valueAt(context, ...name.split("."))).toLowerCase();
  if (new RegExp(`^${NAME}$`).test(term)) return !["", "false"].includes(read(term));
  const [, name, sign, wanted = ""] = COMPARISON.exec(term) ?? [];
  if (name) return (read(name) === wanted.toLowerCase()) === (sign === "=");
  const [, call, subject = "", part = ""] = CALL.exec(term) ?? [];
  if (!call) return undefined;
  const method = call === "startsWith" || call === "endsWith" ? call : "includes";
  return read(subject)[method](part.toLowerCase());
}
