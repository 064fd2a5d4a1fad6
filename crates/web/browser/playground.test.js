// The playground, as `crates/web/build` has written it.

import assert from "node:assert/strict";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { SITE } from "./site.js";
import { ROOT, eventually, hasItems, saved, shows, sketch, tabTo, visit } from "./support.js";

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Page } from "playwright-core" */

/** @type {(page: Page, wanted: string | RegExp) => Promise<void>} */
const edits = (page, wanted) => eventually(() => page.inputValue("#source"), wanted);

/**
 * @param {TestContext} t
 * @param {BrowserContextOptions} [options]
 */
async function playground(t, options) {
  const page = await visit(t, SITE, options);
  await edits(page, /TITLE TREE/);
  return page;
}

/** @type {(page: Page, example: string) => Promise<void>} */
async function choose(page, example) {
  await page.selectOption("#programs", `examples/${example}`);
  await eventually(
    () => page.evaluate(() => localStorage.getItem("rubout.place")),
    `examples/${example}`,
  );
}

/** @type {(page: Page, language: string, text: string) => Promise<void>} */
async function write(page, language, text) {
  await page.check(`[name=language][value=${language}]`);
  await eventually(
    () => page.inputValue("#programs"),
    new RegExp(`\\.${language.replace("focal", "fc")}$`),
  );
  await page.fill("#source", text);
}

/** @type {(page: Page, language: string, text: string) => Promise<void>} */
async function run(page, language, text) {
  await write(page, language, text);
  await page.click("#run");
}

/** @type {(page: Page, line: string) => Promise<void>} */
async function say(page, line) {
  await shows(page, "#state", "ready");
  await page.fill("#keys", line);
  await page.press("#keys", "Enter");
}

/** @type {(page: Page, name: string, bytes: Uint8Array) => Promise<void>} */
async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, bytes }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    { name, bytes: [...bytes] },
  );
  await page.dispatchEvent("#source", "drop", { dataTransfer });
}

test("every example is in the menu, and one in each language runs", async (t) => {
  const page = await playground(t);
  const files = (await readdir(path.join(ROOT, "examples"), { recursive: true })).filter(
    path.extname,
  );
  const offered = await page.locator("#programs option").allTextContents();
  assert.deepEqual(offered.sort(), files.map((file) => path.basename(file)).sort());
  await page.click("#run");
  await hasItems(page, /^\d{3,}$/);
  await choose(page, "focal/pi.fc");
  await page.click("#run");
  await shows(page, "#paper", /^3\.\s+14159/);
  await choose(page, "cal/loan.cal");
  await page.click("#run");
  await shows(page, "#state", "waiting");
  await page.keyboard.type("1000\n12\n1\n");
  await shows(page, "#paper", /88\.85/);
});

test("the mouse hits a line, and so do the arrow keys", async (t) => {
  const page = await playground(t);
  await choose(page, "dial/sketch.dial");
  await page.click("#run");
  await sketch(page);
  for (const key of [
    ...Array(6).fill("ArrowUp"),
    ...Array(4).fill("Shift+ArrowUp"),
    "ArrowRight",
    "Alt+Enter",
  ]) {
    await page.keyboard.press(key);
  }
  await hasItems(page, "3");
  assert.match(String(await saved(page, "#save-svg")), /SWITCH 1 DRAWS/);
  assert.equal((await saved(page, "#save-png")).toString("latin1", 1, 4), "PNG");
});

test("Stop ends an endless loop, endless printing and endless drawing, and keeps the variables", async (t) => {
  const page = await playground(t);
  for (const work of ["", 'TYPE "AGAIN", !;', 'TYPE "A", #;', "SET Z=FDIS(X,X/9);"]) {
    await run(page, "focal", `1.1 SET Y=7; TYPE "BEGUN", !\n1.2 SET X=X+1; ${work} GOTO 1.2`);
    await eventually(() => page.locator(".sheet").count(), /^[1-9]/);
    await page.click("#stop");
    await say(page, "TYPE %1, Y");
    await shows(page, ".sheet:last-child", /= 7\n$/);
  }
});

test("nesting has its usual limit in each language", async (t) => {
  const page = await playground(t);
  /** @param {number} depth */
  const nested = (depth) => `${"(".repeat(depth)}111${")".repeat(depth)}`;
  /** @type {Record<string, (depth: number) => string>} */
  const programs = {
    cal: (depth) => `1.1 SET X = ${nested(depth)}\n1.2 TYPE X*3`,
    focal: (depth) => `1.1 SET X=${nested(depth)}\n1.2 TYPE X*3`,
    // The block is a level too.
    dial: (depth) => `TITLE T\nBEGIN TYPE 3*${nested(depth - 1)} END`,
  };
  for (const [language, program] of Object.entries(programs)) {
    await run(page, language, program(200));
    await shows(page, "#paper", /333/);
    await run(page, language, program(201));
    await shows(page, "#diagnostics", /more than 200/);
  }
});

test("errors are marked where they are, and text stays text", async (t) => {
  const page = await playground(t);
  await write(page, "cal", '1.1 TYPE "<img src=x>"\n\n1.2 TYPE 2 ) 3');
  await shows(page, "#marks mark", ")");
  await shows(page, "#numbers .error", "3");
  await run(page, "focal", '1.1 TYPE "<img src=x>"\n1.2 TYPE FSQT(-1)');
  await shows(page, "#numbers .error", "2");
  await shows(page, "#paper", /^<img src=x>/);
  assert.equal(await page.locator("img").count(), 0);
});

test("work survives a reload: the program, its options, typed lines and files", async (t) => {
  const page = await playground(t);
  await write(page, "focal", "1.1 TYPE %, 1E100, !\n");
  await page.click("#settings summary");
  await page.check("[name=pdp8]");
  await say(page, "HELP");
  await shows(page, "#paper", /ERASE/);
  await say(page, '1.2 TYPE "TYPED"');
  await say(page, "LIBRARY SAVE KEPT");
  await shows(page, "#files", /KEPT/);
  await page.reload();
  await edits(page, /1E100[^]*TYPED/);
  await page.click("#run");
  await shows(page, "#paper", "= 0.999994E+100\nTYPED\n");
  assert.equal(String(await saved(page, "#save-paper")), "= 0.999994E+100\nTYPED\n");
  await page.click("#folder summary");
  assert.deepEqual(await saved(page, "#files button:text('Save')"), await saved(page, "#download"));
});

test("a link neither runs nor replaces the visitor's work", async (t) => {
  const author = await playground(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await write(author, "focal", '1.1 TYPE "ПРИВЕТ"');
  await author.click("#share");
  await shows(author, "#notice", /copied/);
  const link = await author.evaluate(() => navigator.clipboard.readText());

  const page = await playground(t);
  await write(page, "focal", '1.1 TYPE "MINE"');
  const mine = await page.inputValue("#programs");
  await page.goto(link);
  await page.reload();
  await edits(page, '1.1 TYPE "ПРИВЕТ"');
  await shows(page, "#paper", /^Press Run[^П]*$/);
  await page.fill("#source", '1.1 TYPE "CHANGED"');
  await page.selectOption("#programs", mine);
  await edits(page, '1.1 TYPE "MINE"');
  await page.goto(link.slice(0, -5));
  await shows(page, "#notice", /cut short/);
  await edits(page, '1.1 TYPE "MINE"');
});

test("a dropped listing is opened, and dropped data goes among the files", async (t) => {
  const page = await playground(t);
  const listing = "1.1 TYPE %2, FADC(0)+FADC(0)\r\n";
  await drop(
    page,
    "TAPE",
    Buffer.from(`\0\0\0\0${listing}`).map((frame) => frame | 0x80),
  );
  await edits(page, listing.replace("\r", ""));
  await drop(page, "data.txt", Buffer.from("\uFEFF20, 22\r\n", "utf16le"));
  await page.click("#settings summary");
  await page.selectOption("[name=adc]", "data.txt");
  await page.click("#run");
  await shows(page, "#paper", "= 42\n");
});

test("a BK-0010 shows its screen, and takes arrow keys and Russian", async (t) => {
  const page = await playground(t);
  await write(page, "focal", "");
  await page.click("#settings summary");
  await page.selectOption("[name=dialect]", "bk0010");
  // The string is "Да" in KOI8-R.
  await drop(page, "keys.fc", Buffer.from('1.1 T "\xE4\xC1"; F I=1,4; T %3, FCHR(-1)\n', "latin1"));
  await edits(page, /"Да"/);
  await page.click("#run");
  await shows(page, "#lettering", /Да/);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.insertText("ж");
  await page.click("#keypad [aria-label=Right]");
  await page.keyboard.press("a");
  await shows(page, "#lettering", /Да +26 +214 +25 +97/);
  await page.keyboard.type("1.2 Q\n");
  await edits(page, /1\.20? Q/);
});

test("it can be worked by keyboard alone", async (t) => {
  const page = await playground(t);
  await tabTo(page, "source");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("TITLE T\nBEGIN DURING 1 DO ON NUM DO TYPE INVAL*INVAL END");
  await page.keyboard.press("Control+Enter");
  await shows(page, "#state", "waiting");
  await page.keyboard.type("12\n");
  await shows(page, "#paper", /144/);
  await tabTo(page, "stop");
  await page.keyboard.press("Enter");
  await shows(page, "#state", "ready");
});

test("a phone fits it, and its keyboard's text reaches the program once", async (t) => {
  const page = await playground(t, {
    viewport: { width: 360, height: 700 },
    isMobile: true,
    hasTouch: true,
  });
  await run(page, "focal", "1.1 ASK X; TYPE %2, X+1");
  await shows(page, "#state", "waiting");
  const input = await page.context().newCDPSession(page);
  await input.send("Input.imeSetComposition", { text: "4", selectionStart: 1, selectionEnd: 1 });
  await input.send("Input.insertText", { text: "41" });
  await page.keyboard.insertText(" ");
  await shows(page, "#paper", ":41 = 42\n");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("the theme follows the system until it is chosen", async (t) => {
  const page = await playground(t, { colorScheme: "dark" });
  const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await ground();
  await page.click("#theme");
  const light = await ground();
  await page.reload();
  assert.notEqual(light, dark);
  await eventually(ground, light);
});
