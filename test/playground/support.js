import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { which } from "../support/programs.js";

export const PAGE = new URL("../../dist/playground.html", import.meta.url);

export const DESKTOP = { viewport: { width: 1360, height: 900 } };
export const PHONE = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

let browser;

export const closeBrowser = () => browser?.close();

/** Opens the page from disk, offline. `trouble` gathers its errors, dialogs and requests. */
export async function openPage({ fragment = "", ...options } = {}) {
  if (!existsSync(PAGE)) throw new Error("the page is not built: run npm run build");
  browser ??= await chromium.launch({ executablePath: which("chromium"), args: QUIET });
  const page = await browser.newPage({
    ...DESKTOP,
    offline: true,
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("dialog", (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => {
    if (!request.url().startsWith(PAGE.href)) trouble.push(`requested ${request.url()}`);
  });
  await page.goto(PAGE.href + fragment);
  return { page, trouble };
}

export const fragmentFor = (query, target = "portable") =>
  `#${new URLSearchParams({ target, query })}`;

export const editorText = async (page) =>
  (await page.locator(".cm-line").allTextContents()).join("\n");

/** Replaces the query, as a paste would. */
export async function write(page, query) {
  await page.getByRole("textbox", { name: "Query" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(query);
}

/** Waits until the output is exactly this code. */
export async function showsCode(page, code) {
  const isShown = (text) => globalThis.document.getElementById("code").textContent === text;
  await page.waitForFunction(isShown, code.trimEnd()).catch(async () => {
    throw new Error(`expected:\n${code}\nshown:\n${await page.textContent("#code")}`);
  });
}

/** Presses a button that copies, and returns the clipboard's text. */
export async function copiedBy(page, selector) {
  await page.locator(selector, { hasNotText: "Copied" }).click();
  await page.locator(selector, { hasText: "Copied" }).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}
