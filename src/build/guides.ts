// The pages of the manual that the playground carries, since it must work offline and on its own.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ParserOptions } from "prettier";
import { parsers } from "prettier/plugins/markdown";

const GUIDES = { tutorial: "Tutorial", "cheat-sheet": "Cheat sheet" };

interface Node {
  readonly type: string;
  readonly children?: readonly Node[];
  readonly value?: string;
  readonly depth?: number;
  readonly url?: string;
}

const escaped = (text = ""): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

const inside = ({ children = [] }: Node): string => children.map(render).join("");

function renderTable({ children: rows = [] }: Node): string {
  const rendered = rows.map(({ children: cells = [] }, index) => {
    const tag = index === 0 ? "th" : "td";
    // In a table a `|` is escaped, even in code.
    const texts = cells.map((cell) => inside(cell).replaceAll("\\|", "|"));
    return `<tr>${texts.map((text) => `<${tag}>${text}</${tag}>`).join("")}</tr>`;
  });
  return `<table>${rendered.join("")}</table>`;
}

function renderLink(node: Node): string {
  const page = node.url?.replace(/\.md\b.*/, "") ?? "";
  return page in GUIDES
    ? `<a href="#${page}">${inside(node)}</a>`
    : `${inside(node)} (<code>docs/${escaped(page)}.md</code>)`;
}

function render(node: Node): string {
  const heading = `h${(node.depth ?? 0) + 1}`;
  switch (node.type) {
    case "text":
      return escaped(node.value);
    case "inlineCode":
      return `<code>${escaped(node.value)}</code>`;
    case "code":
      return `<pre class="code" translate="no">${escaped(node.value)}</pre>`;
    case "paragraph":
      return `<p>${inside(node)}</p>`;
    case "heading":
      return `<${heading}>${inside(node)}</${heading}>`;
    case "table":
      return renderTable(node);
    case "link":
      return renderLink(node);
    default:
      throw new Error(`the playground cannot show Markdown's ${node.type}`);
  }
}

/** A `<dialog>` for each guide, with its page's name as its id. */
export async function guides(docs: string): Promise<string> {
  const dialogs = Object.entries(GUIDES).map(async ([name, title]) => {
    const text = readFileSync(join(docs, `${name}.md`), "utf8");
    const root = (await parsers.markdown.parse(text, {} as ParserOptions)) as Node;
    const close = '<form method="dialog"><button>Close</button></form>';
    return `<dialog id="${name}" class="guide" aria-label="${title}">${close}${inside(root)}</dialog>`;
  });
  return (await Promise.all(dialogs)).join("\n");
}
