// A GitHub workflow's matrix.

import { type Data, isData, listOf, textOf, valueAt } from "../data.ts";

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
