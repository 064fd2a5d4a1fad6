// Chromium, and what the tests of both pages do with the console.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Page } from "playwright-core" */

export const ROOT = path.join(import.meta.dirname, "../../..");
/** How long to wait for something that should happen at once. Only a failing test waits so long. */
const PATIENCE = 60_000;

function findChromium() {
  const name = process.env.CHROMIUM ?? "chromium";
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const found = folders.map((folder) => path.resolve(folder, name)).find(existsSync);
  return found ?? assert.fail(`${name} is not on the PATH. CHROMIUM names another browser.`);
}

const browser = await chromium.launch({
  executablePath: findChromium(),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});
after(() => browser.close());

/**
 * Visits a page as a new user. The test fails if a script throws, breaks the content security
 * policy, or asks another site for anything.
 * @param {TestContext} test
 * @param {string} url
 * @param {BrowserContextOptions} [options]
 */
export async function visit(test, url, options) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(PATIENCE);
  /** @type {string[]} */
  const errors = [];
  context.on("weberror", (error) => errors.push(String(error.error().stack)));
  context.on(
    "console",
    (line) => line.text().includes("Content Security") && errors.push(line.text()),
  );
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) errors.push(request.url());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/**
 * Waits for something to be, or to match, what is wanted.
 * @param {() => Promise<unknown>} look
 * @param {unknown} wanted
 */
export async function eventually(look, wanted) {
  for (const end = Date.now() + PATIENCE; ; await new Promise((resume) => setTimeout(resume, 50))) {
    const seen = await look();
    try {
      return wanted instanceof RegExp
        ? assert.match(String(seen), wanted)
        : assert.deepEqual(seen, wanted);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** @type {(page: Page, selector: string, wanted: string | RegExp) => Promise<void>} */
export const shows = (page, selector, wanted) =>
  eventually(() => page.textContent(selector), wanted);

/** @type {(page: Page, wanted: string | RegExp) => Promise<void>} */
export const hasItems = (page, wanted) =>
  eventually(() => page.getAttribute("#scope", "data-items"), wanted);

/**
 * Clicks on the scope, at a place given in its own units.
 * @param {Page} page
 * @param {number} x
 * @param {number} y
 * @param {Parameters<Page["click"]>[1]} [how]
 */
export async function point(page, x, y, how) {
  const { width } =
    (await page.locator("#scope").boundingBox()) ?? assert.fail("there is no scope");
  await page.click("#scope", {
    ...how,
    position: { x: (width * x) / 1024, y: width - (width * y) / 1024 },
  });
}

/**
 * Draws two strokes in the sketch example, and erases one by pointing at it.
 * @param {Page} page
 */
export async function sketch(page) {
  // The caption is one item, the pen two, and each stroke eight.
  await hasItems(page, "1");
  await point(page, 600, 700, { modifiers: ["Shift"] });
  await hasItems(page, "3");
  await point(page, 600, 900);
  await point(page, 700, 900);
  await hasItems(page, "19");
  await point(page, 602, 800, { button: "right" });
  await hasItems(page, "11");
}

/**
 * Presses a button, and gives the file that it saves.
 * @param {Page} page
 * @param {string} selector
 */
export async function saved(page, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return readFile(await download.path());
}

/**
 * Presses Tab until an element has the focus, which a trap would prevent.
 * @param {Page} page
 * @param {string} id
 */
export async function tabTo(page, id) {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    if (await page.locator(`#${id}:focus`).count()) return;
  }
  assert.fail(`Tab does not reach #${id}`);
}
