import { isUtf8 } from "../../support/tree.js";
import { favor, pick, quote, several, sometimes, text, weighted } from "./choices.js";
import { NAMES } from "./trees.js";

const literalName = pick(...NAMES.filter(isUtf8)).map((name) => name.replace(/[*?[{}]/g, "[$&]"));

const globPiece = pick(
  ...["*", "?", "a", ".", "c", "x", " ", "\\", "-", "'", "\n", "[a-c]", "[!a]", "[^.]", "[A-Z]"],
  ...["[*?]", "[[]", "[]]", "[\\]", "[!-]", "[!!]", "{a,b}", "{,.}", "{*.c,{x,lib}}", "§ext"],
);

const name = weighted(
  [5, pick("*.c", "*.{c,h}", "*", "a*", "*b*", ".*", "?", "?.?", "[a-m]*", "*.§ext", "*.C")],
  [3, literalName],
  [2, text`*${globPiece}*`],
  [2, several(globPiece, 1, 3, "").map((glob) => glob.replace(/\*+/g, "*"))],
);

const folder = weighted(
  [6, pick("src", "*", "**", "lib", "src/lib")],
  [2, pick("[[]x]", "a b", "-d", "{src,tmp}", "SRC", "s?c", "§dir")],
  [1, name],
);

const path = text`${sometimes(10, "./")}${several(folder, 1, 2, "/")}/${weighted([3, name], [2, "**"], [1, "*"])}`;
const anyCase = sometimes(15, " ignoring case");

const accented = pick("é*", "*e\u0301*", "café.c", "*ï*", "*/caf{é,e}.?", "nai\u0308ve").map(quote);

export const globTests = weighted(
  [8, text`${name.map(quote)}${anyCase}`],
  [favor("normalization", 1, 25), text`${accented}${sometimes(80, " ignoring normalization")}`],
  [7, text`${path.map(quote)}${anyCase}`],
  [2, text`${text`${weighted([1, name], [1, folder])}/`.map(quote)}`],
  [2, text`${pick("name", "path")} ${name.map(quote)}${anyCase}`],
  [1, text`path ${text`/**/${weighted([1, name], [1, text`src/${name}`])}`.map(quote)}`],
  [
    2,
    text`wholepath ${text`${pick("*", "./", "*/", "./src*", "src/", "*/lib/", "*[/]")}${name}`.map(quote)}${anyCase}`,
  ],
  [
    1,
    text`target ${weighted([2, pick("*", "*ref", "../*", "*/lib", "no*")], [1, name]).map(quote)}${anyCase}`,
  ],
  [
    2,
    text`${pick("$glob", "name $glob", "path $glob", "wholepath $glob", "target $glob")}${anyCase}`,
  ],
);

export const subtrees = text`${folder}/**`.map(quote);

const regexAtom = weighted(
  [4, pick("a", "o", "c", "foo", "src", "b", "x", "B", ".", "\\.", "\\/", " ")],
  [2, pick("\\d", "\\w", "\\s", "\\W", "\\S", "[a-c]", "[^a-z]", "[^\\/]", "[\\]\\\\^-]")],
  [1, pick("\\*", "\\$", "\\[", "\\(", "\\{", "\\\\", "'", "-", "&", "%", "\\t")],
);
const repeated = (atom) =>
  text`${atom}${sometimes(30, pick("*", "+", "?", "{2}", "{1,2}", "{2,}"))}`;
const regexRun = several(repeated(regexAtom), 1, 2, "");
const regexGroup = repeated(
  text`(${pick("", "?:")}${regexRun}|${weighted([6, regexRun], [1, pick("", "^", "$")])})`,
);
const regexBranch = text`${sometimes(25, pick("^", "^", "\\b"))}${weighted([4, regexRun], [1, text`${regexGroup}${sometimes(50, regexRun)}`])}${sometimes(25, pick("$", "$", "\\b"))}`;

export const regexes = text`/${regexBranch}${sometimes(15, text`|${regexBranch}`)}/${sometimes(15, "i")}`;

export const phrases = pick(
  ...["foo", "TODO", "bar", "a.b", "o b", "-n", "$HOME *", "it's", "c\\d", "é", "a/b &", "§text"],
).map(quote);
