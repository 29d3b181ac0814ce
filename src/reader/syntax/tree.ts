import type { FindNode, Primary } from "./types.ts";
import { holds } from "./words.ts";

export function childrenOf(node: FindNode): readonly FindNode[] {
  switch (node.kind) {
    case "primary":
    case "opaque":
      return [];
    case "not":
      return [node.operand];
    case "group":
      return [node.body];
    default:
      return node.operands;
  }
}

/** The node and all inside it, parents first, in the order written. */
export function nodesOf(node: FindNode | undefined): FindNode[] {
  return node ? [node, ...childrenOf(node).flatMap(nodesOf)] : [];
}

export const primariesIn = (node: FindNode): Primary[] =>
  nodesOf(node).filter((inner) => inner.kind === "primary");

/** The nodes that hold `inner`, outermost first. */
export function ancestorsOf(root: FindNode | undefined, inner: FindNode): FindNode[] {
  if (!root || root === inner) return [];
  const child = childrenOf(root).find(({ span }) => holds(span, inner.span));
  return [root, ...ancestorsOf(child, inner)];
}
