import { formatSource } from "../../grammar/index.ts";
import { DEFAULT_TARGET } from "../compile.ts";
import { copyOnClick } from "./clipboard.ts";
import { diagnosticsOf } from "./compiler.ts";
import { announce, button, debounced, element, fill, part } from "./dom.ts";
import { EXAMPLE_COMMAND, EXAMPLES } from "./examples.ts";
import { readFragment, type Shared, writeFragment } from "./link.ts";
import { CommandBox } from "./panels/command.ts";
import { connectGuides, openGuide } from "./panels/guides.ts";
import { Workbench } from "./workbench.ts";

const examples = part("examples", HTMLSelectElement);

/** What the address carries. If it is damaged, the page says so. */
function readLink(address: string): Shared | undefined {
  const notice = part("notice", HTMLElement);
  const { hash } = new URL(address);
  notice.replaceChildren();
  if (openGuide(hash)) return undefined;
  const shared = readFragment(hash);
  if (shared !== "damaged") return shared;
  const text = "This link is damaged or was cut short, so its query was not loaded.";
  const dismiss = button("link", () => notice.replaceChildren(), "Dismiss");
  fill(notice, [element("p", "notice", text, dismiss)]);
  return undefined;
}

const currentLink = (): string => new URL(writeFragment(workbench.shared), location.href).href;

/** So that a reload loses nothing. */
function saveInAddress(): void {
  try {
    history.replaceState(null, "", currentLink());
  } catch {
    // A browser may ration these calls, or forbid them in a sandboxed frame.
  }
}

function showChosenExample(): void {
  const { text } = workbench.editor;
  examples.value = EXAMPLES.find(({ query }) => query === text)?.title ?? "";
}

function format(): void {
  const { text } = workbench.editor;
  try {
    const formatted = formatSource(text);
    if (formatted !== text) workbench.load(formatted);
    announce("Formatted");
  } catch (failure) {
    const [first] = diagnosticsOf(failure);
    if (first) workbench.editor.select(text, first.span);
    announce("A query with a syntax error cannot be formatted");
  }
}

const saveSoon = debounced(300, saveInAddress);
const opening = readLink(location.href) ?? {
  query: EXAMPLES[0].query,
  target: DEFAULT_TARGET,
  plain: false,
};
const workbench = new Workbench(opening, () => {
  showChosenExample();
  saveSoon();
});

examples.append(...EXAMPLES.map(({ title }) => new Option(title)));
examples.addEventListener("change", () => {
  const chosen = EXAMPLES.find(({ title }) => title === examples.value);
  if (chosen) workbench.load(chosen.query);
});
showChosenExample();

const commandBox = new CommandBox((query) => {
  workbench.load(query);
  workbench.editor.focus();
});
commandBox.load(EXAMPLE_COMMAND);

window.addEventListener("hashchange", ({ newURL }) => {
  const shared = readLink(newURL);
  if (shared) workbench.load(shared.query, shared);
});
connectGuides();
part("format", HTMLButtonElement).addEventListener("click", format);
copyOnClick(part("copy", HTMLButtonElement), () => workbench.code());
copyOnClick(part("share", HTMLButtonElement), () => {
  saveInAddress();
  return currentLink();
});
