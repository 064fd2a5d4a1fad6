// The playground at desktop and phone sizes, light and dark: it fits, and axe-core finds no fault.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { PHONE, boxOf, clickBeside, playground, say, write } from "./playground.js";
import { SITE } from "./site.js";
import { hasItems, shows } from "./support.js";

/** @import { Page } from "playwright-core" */

/** @type {(page: Page, scene: string) => Promise<void>} */
async function audit(page, scene) {
  await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations } = await page.evaluate("axe.run({ preload: false })");
  const found = violations.flatMap(({ id, nodes }) => {
    return nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`);
  });
  assert.deepEqual(found, [], scene);
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(width, page.viewportSize()?.width, scene);
}

for (const [size, options] of Object.entries({ desktop: {}, phone: PHONE })) {
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    test(`every view is accessible on a ${colorScheme} ${size}`, async (t) => {
      const page = await playground(t, { ...options, colorScheme });
      await hasItems(page, /^\d{3,}$/);
      await audit(page, "arrival");

      await page.goto(`${SITE}#tour/bk0010`);
      await page.waitForSelector("body.raster");
      await audit(page, "a lesson");
      await page.click("#new");

      await write(page, "cal", '; Sums\n1.1 A(I) = SQRT I FOR I = 1 TO 60\n1.2 TYPE "X", SIN 1/0');
      await clickBeside(page, 3);
      await page.click("#debug");
      await shows(page, ".cm-line.current", /^1\.1/);
      await page.click("#step");
      await page.waitForSelector(".array .changed");
      await audit(page, "the debugger");

      await page.click("#step");
      await page.waitForSelector("#diagnostics .error");
      await page.click("#settings summary");
      await page.click("#folder summary");
      await page.press("#source", "Control+f");
      await audit(page, "an error, the options, the files and a search");

      await page.click("#open-help");
      await page.fill("#help-search", "form");
      await shows(page, "#help h3", /^FORM/);
      await audit(page, "help");

      await page.goto(`${SITE}manual/dial.html`);
      await audit(page, "the manual");
    });
  }
}

test("on a phone, the output starts in view, and HELP keeps its columns", async (t) => {
  const page = await playground(t, PHONE);
  const room = async (/** @type {string} */ selector) =>
    PHONE.viewport.height - (await boxOf(page, selector)).y;
  assert.ok((await room("#tube")) > 250);
  await page.goto(`${SITE}#tour/focal`);
  await shows(page, "#paper", /HELLO/);
  assert.ok((await room("#roll")) > 150);

  await say(page, "HELP");
  await shows(page, "#paper", /Stop, or Ctrl-C/);
  const [height, lineHeight, text] = await page.locator(".sheet").evaluate((sheet) => {
    return /** @type {const} */ ([
      sheet.clientHeight,
      getComputedStyle(sheet).lineHeight,
      sheet.textContent,
    ]);
  });
  assert.equal(Math.round(height / parseFloat(lineHeight)), text.trimEnd().split("\n").length);
});
