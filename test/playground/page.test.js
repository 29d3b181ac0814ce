/* global document, getComputedStyle, location, window */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatSource } from "../../grammar/index.ts";
import { check } from "../../src/check/index.ts";
import { importCommand } from "../../src/convert.ts";
import * as compiler from "../../src/compile.ts";
import { prepare } from "../../src/prepare.ts";
import { EXAMPLES } from "../../src/playground/examples.ts";
import { DIALECT_NAMES } from "../../targets/dialects/index.ts";
import { testWith } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import {
  closeBrowser,
  copiedBy,
  editorText,
  fragmentFor,
  openPage,
  PHONE,
  showsCode,
  write,
} from "./support.js";

test.after(closeBrowser);

const compile = (query, options) => compiler.compile(query, { width: 100, ...options });

/** The page that tests share, since loading one is most of a test's cost. */
let shared;
const SHARED = Symbol("the shared page");

async function sharedPage() {
  shared ??= await openPage();
  const follow = (fragment) =>
    new Promise((resolve) => {
      window.addEventListener("hashchange", () => resolve(), { once: true });
      window.history.replaceState(null, "", "#");
      location.hash = fragment;
    });
  await shared.page.evaluate(follow, fragmentFor(OPENING));
  await showsCode(shared.page, compile(OPENING).code);
  return shared;
}

/**
 * With options in place of SHARED, the test has a page of its own. Any test also fails if the page logs an error,
 * opens a dialog or makes a request.
 */
function pageTest(name, options, body) {
  testWith(test, "chromium")(name, async () => {
    const { page, trouble } = await (options === SHARED ? sharedPage() : openPage(options));
    try {
      await body(page, trouble);
      assert.equal(trouble.splice(0), []);
    } finally {
      if (options !== SHARED) await page.close();
    }
  });
}

const [{ query: OPENING }] = EXAMPLES;
const tab = (page, name) => page.getByRole("tab", { name, exact: true });
const press = (page, name) => page.getByRole("button", { name, exact: true }).press("Enter");
const focusedId = (page) => page.evaluate(() => document.activeElement.closest("[id]")?.id);

pageTest("opens with an example compiled, highlighted and explained", {}, async (page) => {
  assert.is(await page.textContent("#code"), compile(OPENING).code.trimEnd());
  assert.is(await editorText(page), OPENING);
  assert.equal(await page.locator("#editor .token-test").allTextContents(), ["modified", "size"]);
  assert.match(await page.textContent("#notes"), "sizes are in bytes");
  assert.equal(
    await page.locator("#steps strong").allTextContents(),
    prepare(OPENING).queries[0].passes.map(({ pass }) => pass),
  );
  assert.match(await page.locator("#steps pre").last().textContent(), /where "\*\.\{log,gz\}" and/);
});

pageTest("every target shows what the compiler gives", SHARED, async (page) => {
  const query = 'files where "*.c"';
  await write(page, query);
  const targets = [...DIALECT_NAMES, "ts", "js"];
  assert.equal((await page.getByRole("tab").allTextContents()).sort(), targets.toSorted());
  for (const target of targets) {
    await tab(page, target).click();
    await showsCode(page, (await compiler.compileFormatted(query, { target })).code);
  }
});

pageTest("the switch gives plain output, and a link keeps it", SHARED, async (page) => {
  const query = 'files skip ".git" sorted by size descending limit 5 print "{size} {path}"';
  const [exact, plain] = [false, true].map((one) => compile(query, { plain: one }).code);
  assert.ok(plain.length < exact.length && exact.trimEnd().includes("\n"));
  await write(page, query);
  await showsCode(page, exact);
  await page.getByRole("switch", { name: "Plain" }).check();
  await showsCode(page, plain);
  const link = await copiedBy(page, "#share");
  await page.goto("about:blank");
  await page.goto(link);
  await showsCode(page, plain);
  await tab(page, "ts").click();
  assert.ok(await page.getByRole("switch", { name: "Plain" }).isDisabled());
});

pageTest("the guides open in the page, and the query stays", SHARED, async (page) => {
  const guide = (name) => page.getByRole("dialog", { name });
  await page.getByRole("link", { name: "Tutorial" }).click();
  assert.match(await guide("Tutorial").textContent(), `'files in demo where "*.log" and size < 1`);
  await guide("Tutorial").getByRole("link", { name: "cheat sheet" }).click();
  await guide("Cheat sheet").getByRole("cell", { name: "fd -t f | wc -l" }).waitFor();
  await press(page, "Close");
  assert.is(await page.getByRole("dialog").count(), 0);
  assert.is(new URLSearchParams(new URL(page.url()).hash).get("query"), OPENING);
});

pageTest("a link may name a guide", { fragment: "#cheat-sheet" }, async (page) => {
  assert.ok(await page.getByRole("dialog", { name: "Cheat sheet" }).isVisible());
  assert.is(await page.textContent("#notice"), "");
});

pageTest("a suggestion is applied whole", SHARED, async (page) => {
  const meant = {
    "5 largest files in src": "files in src sorted by size descending limit 5",
    "find . -type d -empty": "directories where empty",
  };
  for (const [typed, query] of Object.entries(meant)) {
    await write(page, typed);
    await page.locator("#problems button.fix").click();
    await showsCode(page, compile(query).code);
    assert.is(await editorText(page), query);
  }
});

pageTest("every example compiles, and one undo takes a choice back", SHARED, async (page) => {
  await tab(page, "macos").click();
  for (const { title, query } of EXAMPLES) {
    await page.getByLabel("Example").selectOption(title);
    await showsCode(page, compile(query, { target: "macos" }).code);
    assert.is(await page.textContent("#problems"), "", title);
  }
  await page.getByRole("textbox", { name: "Query" }).press("ControlOrMeta+z");
  assert.is(await editorText(page), EXAMPLES.at(-2).query);
});

pageTest("the copied command runs, and is for the text just typed", SHARED, async (page) => {
  const cwd = scratch();
  for (const name of ["a b.c", "other.h"]) writeFileSync(join(cwd, name), "");
  await write(page, 'files where "*.c"');
  const command = await copiedBy(page, "#copy");
  assert.is(spawnSync("sh", ["-c", command], { cwd, encoding: "utf8" }).stdout, "./a b.c\n");
});

pageTest("copying works where the clipboard API is refused", {}, async (page) => {
  await page.evaluate(() => (navigator.clipboard.writeText = () => Promise.reject(new Error())));
  assert.is(await copiedBy(page, "#copy"), compile(OPENING).code);
});

pageTest(
  "an error is underlined, stops copying, and is mended by its fix",
  SHARED,
  async (page) => {
    const [wrong, right] = ["modifed", "modified"].map(
      (word) => `files where ${word} within 2 days`,
    );
    await write(page, wrong);
    assert.is(await page.textContent(".cm-lintRange-error"), "modifed");
    assert.ok(await page.isDisabled("#copy"));
    assert.match(await page.textContent("#output-state"), "out of date");
    await press(page, "Change to modified");
    assert.is(await editorText(page), right);
    await showsCode(page, compile(right).code);
    assert.is(await page.locator(".cm-lintRange").count(), 0);

    await write(page, wrong);
    await page.hover(".cm-lintRange-error");
    await page.click(".cm-diagnosticAction");
    assert.is(await editorText(page), right);
  },
);

pageTest("a warning is shown beside the code", SHARED, async (page) => {
  const query = "files where size < 1 kB and size > 2 kB";
  const { code, warnings } = compile(query);
  await write(page, query);
  await showsCode(page, code);
  assert.match(await page.textContent("#problems .warning"), warnings[0].code);
  assert.ok(await page.locator(".cm-lintRange-warning").count());
});

pageTest("a refusal gives its reason and no code", SHARED, async (page) => {
  const query = "files where created within 2 days";
  await write(page, query);
  await tab(page, "posix").click();
  await page.locator("#tab-posix.refused").waitFor();
  assert.match(await page.textContent("#output .error"), /posix cannot express.*can:.*macos/);
  assert.is(await page.textContent("#code"), "");
  assert.ok(await page.isDisabled("#copy"));
  await tab(page, "macos").click();
  await showsCode(page, compile(query, { target: "macos" }).code);
  assert.is(await page.locator("#tab-macos.refused").count(), 0);
});

pageTest("an empty editor shows no error and no code", SHARED, async (page) => {
  await write(page, " ");
  await showsCode(page, "");
  assert.is(await page.textContent("#problems"), "");
  assert.match(await page.textContent("#output-state"), "Write a query");
});

pageTest("completion offers what the grammar allows", SHARED, async (page) => {
  const offered = async () => {
    await page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)").waitFor();
    return page.locator(".cm-completionLabel").allTextContents();
  };
  await write(page, "files sorted by ");
  await page.keyboard.press("Control+Space");
  assert.equal((await offered()).sort(), ["modified", "mtime", "name", "path", "size"]);
  await page.keyboard.press("Escape");

  await write(page, "files ");
  await page.keyboard.type("larg");
  assert.equal(await offered(), ["larger than"]);
  await page.keyboard.press("Escape");

  await write(page, 'let sources = "*.c"\nfiles where ');
  await page.keyboard.type("sou");
  assert.equal(await offered(), ["sources"]);
  await page.click(".cm-completionLabel");
  await page.keyboard.type(' print "{ste');
  assert.equal(await offered(), ["stem"]);
  assert.is(await editorText(page), 'let sources = "*.c"\nfiles where sources print "{ste');
});

pageTest("Format formats, and leaves a broken query alone", SHARED, async (page) => {
  await write(page, 'FILES   where"*.c"');
  await press(page, "Format");
  assert.is(await editorText(page), formatSource('FILES   where"*.c"'));
  await write(page, "files where (");
  await press(page, "Format");
  assert.is(await editorText(page), "files where (");
});

pageTest("a pasted command becomes a query, prompt and all", SHARED, async (page) => {
  const command = "find src -type f -name '*.c' -size +10k";
  const { code } = importCommand(command);
  await page.fill("#command", `$ ${command}`);
  await page.locator("#conversion pre", { hasText: "in src" }).waitFor();
  await press(page, "Edit this query");
  assert.is(await editorText(page), code);
  await showsCode(page, compile(code).code);

  await page.fill("#command", "ls -l");
  await page.locator("#conversion .error", { hasText: "no find command" }).waitFor();
  assert.is(await page.locator("#conversion .success").count(), 0);
});

pageTest("a pasted command is checked, and mended by a fix", SHARED, async (page) => {
  const command = "find . -type f -perm /111";
  const [{ rule, fix }] = check(command);
  await page.fill("#command", command);
  await page.locator("#conversion .error", { hasText: rule }).waitFor();
  await press(page, "Use this fix");
  assert.is(await page.inputValue("#command"), fix.command);
  assert.match(await page.textContent("#conversion .success"), "No problems");
});

pageTest("a link carries the query and the target, and so does a reload", SHARED, async (page) => {
  const query = 'files where "100% a+b&c=d#é😀*"\ncount';
  await write(page, query);
  await tab(page, "busybox").click();
  const link = await copiedBy(page, "#share");
  await page.goto("about:blank");
  await page.goto(link);
  assert.is(await editorText(page), query);
  assert.is(await page.getByRole("tab", { selected: true }).textContent(), "busybox");
  await showsCode(page, compile(query, { target: "busybox" }).code);

  await write(page, "links");
  await page.waitForFunction(() => location.hash.endsWith("query=links"));
  await page.reload();
  assert.is(await editorText(page), "links");
});

pageTest("a damaged link is reported", { fragment: "#query=files%E0%A4" }, async (page) => {
  assert.match(await page.getByRole("alert").textContent(), "damaged");
  await showsCode(page, compile(OPENING).code);
  await page.evaluate((fragment) => (location.hash = fragment), fragmentFor("links"));
  await showsCode(page, compile("links").code);
  assert.is(await page.textContent("#notice"), "");
});

const MARKUP = "<img src=x onerror=alert(1)><b id=planted>";
const MARKED = `files where empty and "${MARKUP}" print "</script></pre>${MARKUP}"`;

pageTest("text from a link stays text", { fragment: fragmentFor(MARKED) }, async (page) => {
  const isClean = async () => assert.is(await page.locator("#planted, img[src=x]").count(), 0);
  await showsCode(page, compile(MARKED).code);
  assert.match(await page.textContent("#steps"), MARKUP);
  await isClean();
  await write(page, `files print "{<b>}" where mode = "${MARKUP}"`);
  await page.locator("#problems .error").first().waitFor();
  await page.fill("#command", `find . -type '${MARKUP}'`);
  await page.locator("#conversion", { hasText: "<img" }).waitFor();
  await isClean();
});

pageTest("characters that reorder text are spelled out", SHARED, async (page) => {
  await write(page, 'files where "a\u202eb"');
  await page.locator("#code", { hasText: "a\\u202eb" }).waitFor();
  assert.is(await page.locator(".cm-specialChar").count(), 1);
});

pageTest("the page's policy forbids requests and other scripts", {}, async (page, trouble) => {
  const outcomes = await page.evaluate(async () => {
    const attempt = async (action) => {
      try {
        await action();
        return "allowed";
      } catch {
        return "refused";
      }
    };
    return [
      await attempt(() => fetch("data:,text")),
      await attempt(() => (document.createElement("div").innerHTML = "<b>text</b>")),
      await attempt(() => (document.createElement("script").text = "0")),
    ];
  });
  assert.equal(outcomes, ["refused", "refused", "refused"]);
  // The browser logs each refusal.
  await page.close();
  trouble.length = 0;
});

pageTest("Tab passes through every control, each with a visible focus", {}, async (page) => {
  const stops = [];
  while (stops.at(-1) !== "command" && stops.length < 20) {
    await page.keyboard.press("Tab");
    stops.push((await focusedId(page)) ?? "guide");
    await page.waitForFunction(() => {
      const editor = document.activeElement.closest(".cm-editor");
      return editor
        ? getComputedStyle(editor, "::after").borderTopStyle === "solid"
        : getComputedStyle(document.activeElement).outlineStyle === "solid";
    });
  }
  assert.equal(
    stops,
    "guide guide examples share format editor plain copy tab-portable output command".split(" "),
  );
  assert.is(await editorText(page), OPENING);
});

pageTest("F8 goes to an error, and Ctrl+/ comments its line", SHARED, async (page) => {
  await write(page, "files\nwhere emty\ncount");
  await page.locator(".cm-lintRange-error").waitFor();
  await page.keyboard.press("F8");
  await page.keyboard.press("ControlOrMeta+/");
  assert.is(await editorText(page), "files\n# where emty\ncount");
});

pageTest("arrow keys move between the targets", SHARED, async (page) => {
  await tab(page, "portable").focus();
  const moves = { ArrowRight: "gnu", Home: "portable", ArrowLeft: "js", End: "js" };
  for (const [key, name] of Object.entries(moves)) {
    await page.keyboard.press(key);
    assert.is(await focusedId(page), `tab-${name}`);
    assert.equal(await page.getByRole("tab", { selected: true }).allTextContents(), [name]);
    assert.is(await page.getByRole("tabpanel", { name, exact: true }).count(), 1);
  }
});

/** The background's luminance, and the text that falls short of WCAG's contrast of 4.5. */
function measureContrast() {
  const luminance = (color) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, channel) => {
      const value = color.match(/[\d.]+/g)[channel] / 255;
      return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    }, 0);
  const behind = (node) => {
    const { backgroundColor } = getComputedStyle(node);
    return backgroundColor.startsWith("rgba") ? behind(node.parentElement) : backgroundColor;
  };
  const faint = [...document.querySelectorAll("body *")].filter((node) => {
    if (node.childElementCount > 0 || !node.checkVisibility() || !node.textContent) return false;
    const [a, b] = [getComputedStyle(node).color, behind(node)].map((c) => luminance(c) + 0.05);
    return Math.max(a / b, b / a) < 4.5;
  });
  return { page: luminance(behind(document.body)), faint: faint.map((node) => node.outerHTML) };
}

for (const colorScheme of ["light", "dark"]) {
  pageTest(`text is legible in the ${colorScheme} theme`, SHARED, async (page) => {
    await page.emulateMedia({ colorScheme });
    const { page: background, faint } = await page.evaluate(measureContrast);
    assert.is(background > 0.5 ? "light" : "dark", colorScheme);
    assert.equal(faint, []);
  });
}

pageTest("nothing is cut off at a phone's width", PHONE, async (page) => {
  const query = `files where "${"x".repeat(200)}" and size > 1 MiB`;
  await write(page, query);
  await showsCode(page, compile(query).code);
  const overflowing = await page.evaluate((width) => {
    const boxes = document.querySelectorAll("html, .card, .card > *, pre, button, select");
    return [...boxes]
      .filter(
        (box) => box.getBoundingClientRect().right > width || box.scrollWidth > box.clientWidth + 1,
      )
      .map((box) => box.id || box.className || box.tagName);
  }, PHONE.viewport.width);
  assert.equal(overflowing, []);
});

test.run();
