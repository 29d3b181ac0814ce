import { warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import type { Parameter, ParameterType } from "../../grammar/ir/index.ts";
import { refuse } from "../reader/meaning/failures.ts";
import type { OpaquePiece } from "../reader/syntax/types.ts";

const WORKING_DIRECTORY = /^(?:\$\(\s*pwd\s*\)|`pwd`)$/;

/** Gives each opaque piece a parameter: a plain variable keeps its name. */
export function parameterNamer(
  script: string,
  warn: (diagnostic: Diagnostic) => void,
): (piece: OpaquePiece, type: ParameterType) => Parameter {
  const invented = new Map<string, string>();

  function invent(piece: OpaquePiece, stem: string): string {
    const known = invented.get(piece.source);
    if (known) return known;
    const isTaken = (name: string): boolean =>
      [...invented.values()].includes(name) || new RegExp(`\\$\\{?${name}\\b`).test(script);
    let name = stem;
    for (let count = 2; isTaken(name); count++) name = `${stem}${count}`;
    invented.set(piece.source, name);
    const message = `${piece.source} became the parameter $${name}`;
    warn(warning("new-parameter", message, piece.span, `give it with --set ${name}=…`));
    return name;
  }

  function nameOf(piece: OpaquePiece, type: ParameterType): string {
    const { source, variable, modifier, origin } = piece;
    if (source === "~") return "HOME";
    if (WORKING_DIRECTORY.test(source)) return "PWD";
    if (origin === "braces" || (piece.splits && piece.quote))
      refuse(`${source} stands for several words, and a parameter is one`, piece);
    if (variable && /^\d/.test(variable)) return invent(piece, `arg${variable}`);
    if (variable && (!modifier || modifier.operator.endsWith("?"))) return variable;
    return invent(piece, variable ? `${variable}_value` : type === "path" ? "place" : "value");
  }

  return (piece, type) => ({
    kind: "parameter",
    name: nameOf(piece, type),
    type,
    span: piece.span,
  });
}
