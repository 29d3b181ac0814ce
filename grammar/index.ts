export { bind } from "./bind.ts";
export { decodeSource, detectEncoding, encodeSource, type Encoding } from "./encoding.ts";
export { LIMITS } from "./limits.ts";
export { TIME_DIRECTIVES } from "./literals/templates.ts";
export { parametersOf } from "./parameters.ts";
export { parse, parseCondition, parseProgram, type ParseResult } from "./parse.ts";
export { renderDiagnostics, type RenderOptions } from "./render.ts";
export { VOCABULARY, type VocabularyEntry, type WordCategory } from "./syntax/vocabulary.ts";
export { parseTemplate } from "./tag.ts";
