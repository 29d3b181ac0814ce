export type Child = Node | string | false | undefined;

const present = (children: readonly Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

/** Strings become text nodes. Nothing in the page is ever built from markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...present(children));
  return node;
}

/** Takes a list, which may be too long to pass as arguments. */
export function fill<Parent extends ParentNode>(
  parent: Parent,
  children: readonly Child[],
): Parent {
  parent.replaceChildren();
  for (const child of present(children)) parent.append(child);
  return parent;
}

export function button(className: string, action: () => void, ...label: Child[]): HTMLElement {
  const node = element("button", className, ...label);
  node.type = "button";
  node.addEventListener("click", action);
  return node;
}

/** An element of index.html. */
export function part<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const node = document.getElementById(id);
  if (node instanceof kind) return node;
  throw new Error(`the page has no ${kind.name} #${id}`);
}

/** Says something to a screen reader. */
export function announce(text: string): void {
  part("announcer", HTMLElement).textContent = text;
}

/** In milliseconds: long enough to pass over most half-typed words. */
export const TYPING_PAUSE = 150;

/** Runs the action once the calls have paused. */
export function debounced(milliseconds: number, action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    window.clearTimeout(timer);
    timer = window.setTimeout(action, milliseconds);
  };
}
