import { offsetOfJsonError } from "../data.ts";
import { type Host, type Snippet, snippet, Unparsable } from "./host.ts";
import { jsonString, jsonTokens } from "./json.ts";

function validate(text: string): void {
  try {
    JSON.parse(text);
  } catch (problem) {
    throw new Unparsable("it is not valid JSON", offsetOfJsonError(problem) ?? 0);
  }
}

export const packageJson: Host = {
  hasComments: false,
  isBuildFile: true,
  snippets(text) {
    validate(text);
    const tokens = jsonTokens(text);
    const snippets: Snippet[] = [];
    const keys: (string | undefined)[] = [];
    tokens.forEach((token, index) => {
      const key = tokens[index - 1]?.text === ":" ? tokens[index - 2]?.text : undefined;
      if (token.text === "{" || token.text === "[") keys.push(key);
      else if (token.text === "}" || token.text === "]") keys.pop();
      else if (keys.length === 2 && keys[1] === '"scripts"' && token.text.startsWith('"')) {
        // A key that starts with `//` is the usual way to write a comment.
        if (key && !key.startsWith('"//')) snippets.push(snippet(jsonString(text, token)));
      }
    });
    return snippets;
  },
};
