import { announce, debounced } from "./dom.ts";

/** For a page served over plain HTTP, which has no `navigator.clipboard`. */
function copyByCommand(text: string): boolean {
  const supply = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener("copy", supply, true);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", supply, true);
  return isCopied;
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyByCommand(text);
  }
}

/** Makes the button copy the text, if there is any, and say for a moment how that went. */
export function copyOnClick(
  button: HTMLButtonElement,
  read: () => string | undefined | Promise<string | undefined>,
): void {
  const label = button.textContent;
  const restore = debounced(1600, () => {
    button.textContent = label;
    announce("");
  });
  button.addEventListener("click", async () => {
    const text = await read();
    if (text === undefined) return;
    const outcome = (await copy(text)) ? "Copied" : "Not allowed";
    button.textContent = outcome;
    announce(outcome);
    restore();
  });
}
