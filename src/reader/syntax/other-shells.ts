export const blank = (text: string): string => text.replace(/[^\n]/g, " ");
const asWord = (text: string): string => text.replace(/[()|<>;&\s]/g, "_");

/** Parentheses on one line with no quotes in them, which may hold one more pair. */
const GROUP = String.raw`\((?:[^()'"\`\n]|\([^()'"\`\n]*\))+\)`;

const RESPELLINGS: readonly [form: RegExp, respell: (text: string) => string][] = [
  // bats: @test "name" {
  [/(?<=^[ \t]*)@test\s.*(?=\{[ \t]*(?:#.*)?$)/gm, (text) => "t()".padEnd(text.length)],
  // zsh: functions with no body or no name
  [
    /(?:function +[\w:.-]+ *(?:\(\) *)?|[\w:.-]+ *\(\) *)\{\s*\}/g,
    (text) => `:${blank(text.slice(1))}`,
  ],
  [/(?<=^[ \t]*|[;&|] +)(?:function *)?(?:\(\)|(?<=function )) *(?=\{)/gm, blank],
  // glob qualifiers, subscript flags, and alternatives in a pattern
  [new RegExp(String.raw`(?<=[\w\]"*}/.:~-])(?<!\b(?:if|while|do|then))${GROUP}`, "g"), asWord],
  [new RegExp(String.raw`(?<=\[\[.*\s[=!]?=\s+)${GROUP}|(?<=\$\w+\[)${GROUP}`, "g"), asWord],
  [new RegExp(String.raw`(?<=^[ \t]*)(?!\(\()${GROUP}(?=[^\s()]*\))`, "gm"), asWord],
  [/<\d*-\d*>|(?<==)=\([^()\n]*\)/g, asWord],
  [/(?<=\s)=(?=\()/g, () => "<"],
  // if [[ … ]] { … } else { … }
  [
    /(?<=^[ \t]*|[;}] *)(?:el)?if +(?:\[\[[^\n`(]*?\]\]|\(\([^\n`(]*?\)\)) +(?=\{\s)/gm,
    (text) => `${text.replace(/^elif/, ";").replace(/^if/, "").trim()}&&`.padEnd(text.length),
  ],
  [/(?<=\} +)else(?= +\{\s)/g, () => "||  "],
  // for key value in …, and for name (…)
  [/(?<=\bfor +\w+)(?: +(?!in\b|do\b)\w+)+(?= +in\b| +\()/g, blank],
  [/(?<=\bfor +\w+ +)\([^()]*\)/g, (text) => blank(text).replaceAll("\n", " ")],
  [/&[|!](?=\s|$)/g, () => "& "],
  [/;\|(?=\s)/g, () => ";;"],
  [/(?<=\} *)always(?= *\{)/g, () => ";     "],
  // { command } needs no semicolon
  [/ (?= *\}(?:[\s;)]|$))(?<=(?:^|\s)\{ .*[^\s;&{] )/gm, () => ";"],
];

/** No shell script has a longer line, and some of the forms take time to rule out on one. */
const LONGEST_LINE = 2000;

/**
 * Text of the same length, in which what only zsh or bats can parse has become something that bash
 * can. Every command stays where it was, so its words are still read from the script itself.
 */
export function asBash(script: string): string {
  const stretches = script.split(new RegExp(`^(.{${LONGEST_LINE},})$`, "m"));
  const respelled = stretches.map((stretch, at) =>
    at % 2 === 1
      ? stretch
      : RESPELLINGS.reduce((text, [form, respell]) => text.replace(form, respell), stretch),
  );
  return respelled.join("");
}
