// What `import("prettier")` gives in the page. Babel reads TypeScript too, at a third of the size.
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format as formatWith } from "prettier/standalone";

export function format(code: string, { parser }: { parser: string }): Promise<string> {
  return formatWith(code, {
    parser: parser === "typescript" ? "babel-ts" : parser,
    plugins: [babel, estree],
  });
}
