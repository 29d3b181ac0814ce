/** The descriptors that carry the search's standard input and output past a pipeline. */
export const INPUT = "5";
export const OUTPUT = "4";

/** The one on which a pipeline's commands report that they failed. */
export const FAILURES = "3";
