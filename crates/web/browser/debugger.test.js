// The playground's debugger.

import assert from "node:assert/strict";
import { test } from "node:test";
import { clickBeside, playground, run, say, write } from "./playground.js";
import { eventually, hasItems, saved, shows, tabTo } from "./support.js";

/** @import { Page } from "playwright-core" */

const LOOP = "1.1 FOR I=1,3; DO 2\n1.2 QUIT\n2.1 TYPE %1, I, !\n2.2 SET A(I)=FDIS(9*I,9)";

/** @type {(page: Page, wanted: RegExp) => Promise<void>} */
const isAt = (page, wanted) => shows(page, ".cm-line.current", wanted);

/** @type {(page: Page, name: string, wanted: string | RegExp) => Promise<void>} */
const has = (page, name, wanted) => shows(page, `#variables dt:text-is("${name}") + dd`, wanted);

test("it stops beside a click, and the paper and the picture go back with it", async (t) => {
  const page = await playground(t);
  await write(page, "focal", LOOP);
  assert.ok(await page.isHidden("#debugger"));
  await clickBeside(page, 3);
  await page.click("#run");
  await isAt(page, /^2\.1/);
  await shows(page, "#calls", /02\.10.*01\.10/);
  await page.click("#resume");
  await has(page, "I", "2");
  await shows(page, "#variables dl .changed", "I2");
  await shows(page, "#paper", "= 1\n");
  await hasItems(page, "1");

  await page.click("#step-back");
  await isAt(page, /^2\.2/);
  await hasItems(page, "0");
  await page.click("#step-back");
  await shows(page, "#paper", "");
  await page.click("#step-back");
  await isAt(page, /^1\.1/);
  await page.click("#step-back");
  await shows(page, "#debugger-status", /Cannot go further back: this is the start/);

  await clickBeside(page, 3);
  await page.click("#resume");
  await shows(page, "#debugger-status", "The program has ended");
  assert.equal(String(await saved(page, "#save-paper")), "= 1\n= 2\n= 3\n");
  await page.click("#run");
  await page.waitForSelector("#debugger", { state: "hidden" });
});

test("a breakpoint moves with its line, and an edit outdates the view", async (t) => {
  const page = await playground(t);
  await write(page, "focal", LOOP);
  await clickBeside(page, 4);
  await page.press("#source", "Control+Home");
  await page.keyboard.type("1.05 SET X=1\n");
  await page.click("#run");
  await isAt(page, /^2\.2/);
  await page.press("#source", "Enter");
  await shows(page, "#debugger-status", /has been changed/);
  assert.equal(await page.getAttribute("#step", "aria-disabled"), "true");
});

test("Stop and an error show the same view", async (t) => {
  const page = await playground(t);
  await run(page, "dial", "TITLE T\nBEGIN NEW P;\nP _ 'NEW N; TYPE 6/N; P[N-1]';\nP[2] END");
  await shows(page, "#debugger-status", "Failed in line 3");
  await has(page, "N", "0");
  await page.click("#step-back");
  await shows(page, "#paper", "36");
  await run(page, "cal", "1.1 X = 0\n1.2 X = X + 1 WHILE 1");
  await shows(page, "#state", "running");
  await eventually(async () => {
    if (await page.isEnabled("#stop")) await page.click("#stop");
    return page.textContent("#debugger-status");
  }, "Stopped in step 1.2");
  await has(page, "X", /^[1-9]/);
  await say(page, "TYPE X > 0");
  await shows(page, ".note.answer", ">TYPE X > 0\nX > 0 = 1");
  await say(page, "TYPE X < 0, 2");
  await shows(page, "#paper", /X < 0 = 0\n2 = 2\n$/);
  assert.ok(await page.isHidden("#debugger"));
});

test("of a million elements it shows a page, and finds the one that has changed", async (t) => {
  const page = await playground(t);
  await write(page, "cal", "1.1 A(I) = I FOR I = 1 TO 1E6\n1.2 A(654321) = 0\n1.3 DONE");
  await clickBeside(page, 2);
  await page.click("#run");
  await shows(page, ".array span", "1–50 of 1,000,000 elements");
  await page.click("#step");
  await shows(page, ".array dl .changed", "6543210");
  await page.click("#step-back");
  await has(page, "654321", "654321");
  await page.fill(".array input", "20000");
  await has(page, "1000000", "1000000");
  assert.equal(await page.locator(".array dt").count(), 50);
});

test("it can be worked by keyboard alone, through a question", async (t) => {
  const page = await playground(t);
  await write(page, "focal", "1.1 ASK X\n1.2 TYPE %1, X\n1.3 QUIT");
  await page.keyboard.press("F9");
  await tabTo(page, "debug");
  await page.keyboard.press("Enter");
  await page.waitForSelector("#step:focus");
  await page.keyboard.press("Enter");
  await page.waitForSelector("#keys:focus");
  await page.keyboard.type("7\n");
  await page.waitForSelector("#step:focus");
  await has(page, "X", "7");
  await tabTo(page, "resume");
  await page.keyboard.press("Enter");
  await isAt(page, /^1\.3/);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForSelector("#keys:focus");
  await shows(page, "#state", "ready");
});
