const HEADER_LINES = 12;
const COMMENT = /^\s*(?:#|<!--|\/\/|"\/\/)/;
const MARK =
  /@generated\b|\bdo not (?:edit|modify)\b|\b(?:auto-?|automatically )generated\b|^\W*(?:(?:this )?(?:file|script|code|\w*file(?:\.in)?) (?:is |was |has been )?)?generated (?:automatically|by|from|with|via|using)\b/i;

/** Whether a comment at the top says that a program wrote the file. */
export function isMarkedGenerated(text: string): boolean {
  return text.split("\n", HEADER_LINES).some((line) => COMMENT.test(line) && MARK.test(line));
}
