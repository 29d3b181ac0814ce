const SYSTEM_WORD =
  /(?<![a-z])(?:ostype|darwin|mac(?!_?addr)|mac_?os|os_?x|linux|(?:free|open|net)?bsd|gnu|busybox|alpine|ubuntu|debian|sunos|solaris|cygwin)(?![a-z])/i;
/** `$OS`, `$HOST_OS`, `$OS_NAME` and `runner.os`, but not `$OS_PASSWORD`. */
const OS_VARIABLE = /(?<![a-z])os(?:_?(?:name|type|family|kind))?(?![\w-])/i;
/** With `-m`, `-n` or `-r` it tells the processor, the host or the release. */
const UNAME = /(?<![a-z])uname(?![a-z]|\s+-[mnpr]\b|_[mnpr]\b)/i;

/** Whether a condition's text is asking which system it is on. */
export const asksForSystem = (condition: string): boolean =>
  [SYSTEM_WORD, OS_VARIABLE, UNAME].some((pattern) => pattern.test(condition));
