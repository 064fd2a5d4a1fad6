// What the playground's tests do with its page.

import assert from "node:assert/strict";
import { SITE } from "./site.js";
import { eventually, shows, visit } from "./support.js";

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Page } from "playwright-core" */

export const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

/**
 * Waits for the editor to hold a text, which must be short enough to be in view.
 * @type {(page: Page, wanted: string | RegExp) => Promise<void>}
 */
export const edits = (page, wanted) =>
  eventually(async () => {
    if (await page.locator(".cm-placeholder").count()) return "";
    return (await page.locator(".cm-line").allTextContents()).join("\n");
  }, wanted);

/**
 * Visits the playground for the first time.
 * @param {TestContext} t
 * @param {BrowserContextOptions} [options]
 */
export async function playground(t, options) {
  const page = await visit(t, SITE, options);
  await edits(page, /TITLE TREE/);
  return page;
}

/** @type {(page: Page, example: string) => Promise<void>} */
export async function choose(page, example) {
  await page.selectOption("#programs", `examples/${example}`);
  const place = () => page.evaluate(() => localStorage.getItem("rubout.place"));
  await eventually(place, `examples/${example}`);
}

/**
 * Replaces all that is in the editor.
 * @type {(page: Page, text: string) => Promise<void>}
 */
export async function retype(page, text) {
  await page.focus("#source");
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Delete");
  if (text) await page.keyboard.insertText(text);
}

/** @type {(page: Page, language: string) => Promise<void>} */
export async function turnTo(page, language) {
  await page.check(`[name=language][value=${language}]`);
  const extension = language.replace("focal", "fc");
  await eventually(() => page.inputValue("#programs"), new RegExp(`\\.${extension}$`));
}

/**
 * Makes a new program.
 * @type {(page: Page, language: string, text: string) => Promise<void>}
 */
export async function write(page, language, text) {
  await turnTo(page, language);
  await page.click("#new");
  await edits(page, /HELLO/);
  await retype(page, text);
}

/** @type {(page: Page, language: string, text: string) => Promise<void>} */
export async function run(page, language, text) {
  await write(page, language, text);
  await page.click("#run");
}

/**
 * Types a line at the prompt.
 * @type {(page: Page, line: string) => Promise<void>}
 */
export async function say(page, line) {
  await shows(page, "#state", /ready|paused/);
  await page.fill("#keys", line);
  await page.press("#keys", "Enter");
}

/** @type {(page: Page, name: string, bytes: Uint8Array) => Promise<void>} */
export async function drop(page, name, bytes) {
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

/** @type {(page: Page, line: number) => Promise<void>} */
export function clickBeside(page, line) {
  return page.click(`.cm-lineNumbers .cm-gutterElement:text-is("${line}"):visible`);
}

/**
 * Opens the same site in another tab of the same browser.
 * @param {Page} page
 */
export async function secondTab(page) {
  const tab = await page.context().newPage();
  await tab.goto(SITE);
  await shows(tab, "#state", /ready|running/);
  return tab;
}

/** @type {(page: Page, selector: string) => Promise<{ x: number, y: number, width: number, height: number }>} */
export async function boxOf(page, selector) {
  return (
    (await page.locator(selector).first().boundingBox()) ?? assert.fail(`${selector} is hidden`)
  );
}
