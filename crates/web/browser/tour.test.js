// The playground's welcome, its tour and its manual.

import assert from "node:assert/strict";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { TOURS, readPage, slug } from "../site/markdown.js";
import { edits, playground, retype } from "./playground.js";
import { SITE } from "./site.js";
import { ROOT, eventually, hasItems, shows, visit } from "./support.js";

test("a first visit says what this is, has drawn already, and leads on", async (t) => {
  const page = await playground(t);
  await shows(page, "#welcome p", /^Rubout runs .*CAL.*FOCAL.*DIAL/);
  await hasItems(page, /^\d{3,}$/);
  await page.click("#take-tour");
  await shows(page, "#lesson-title", "The DIAL tour");
  await page.goto(SITE);
  await page.click("#read-manual");
  await shows(page, "h1", "DIAL");
});

test("Next leads through every lesson, which runs as it opens, under a link of its own", async (t) => {
  const page = await visit(t, `${SITE}#tour`);
  for (const dialect of TOURS) {
    for (const lesson of (await readPage(`tour/${dialect}`)).split("\n## ").slice(1)) {
      const id = `tour/${dialect}/${slug(lesson.split("\n")[0])}`;
      await eventually(() => page.inputValue("#lesson-menu"), id);
      await shows(page, "#lesson-text p:last-child", /^Try it:/);
      const shown =
        "#paper .sheet, #last-line:not(:empty), #lettering p, #scope:not([data-items='0'])";
      if (lesson.includes("```paper")) await page.waitForSelector(shown, { state: "attached" });
      assert.equal(await page.locator(".note.error, .note.warning").count(), 0, id);
      // A lesson runs unasked, so it must not touch the visitor's files.
      await shows(page, "#files", "");
      await page.press("#lesson-next", "Enter");
    }
  }
});

test("a lesson's link opens it, and an edit is the visitor's own", async (t) => {
  const page = await visit(t, `${SITE}#tour/focal/hello`);
  await shows(page, "#paper", /^HELLO, WORLD/);
  await retype(page, '1.1 TYPE "MINE"');
  assert.ok(await page.isVisible("#lesson"));
  await page.click("#lesson-title");
  await edits(page, /HELLO, WORLD/);
  await page.selectOption("#programs", "own/hello.fc");
  await edits(page, '1.1 TYPE "MINE"');
  await page.goto(`${SITE}#tour/focal/nonsense`);
  await shows(page, "#notice", /no such lesson/);
});

test("every link in the manual and the tour leads somewhere", async (t) => {
  const page = await playground(t);
  const lessons = await page.locator("#lesson-menu option").evaluateAll((options) => {
    return options.map((option) => option.getAttribute("value"));
  });
  const places = new Set(lessons.map((id) => `${SITE}#${id}`));
  const links = await page.evaluate(() => {
    const found = document.querySelector("template")?.content.querySelectorAll("a") ?? [];
    return [...found].map((link) => new URL(link.getAttribute("href") ?? "", location.href).href);
  });
  for (const name of await readdir(path.join(ROOT, "target/site/manual"))) {
    if (!name.endsWith(".html")) continue;
    await page.goto(`${SITE}manual/${name}`);
    const ids = await page.evaluate(() =>
      [...document.querySelectorAll("[id]")].map(({ id }) => id),
    );
    for (const id of ids) places.add(`${page.url()}#${id}`);
    links.push(...(await page.evaluate(() => [...document.links].map(({ href }) => href))));
  }
  const known = [...places];
  const leads = (/** @type {string} */ link) => known.some((place) => place.startsWith(link));
  assert.deepEqual(
    links.filter((link) => link.startsWith(SITE) && !leads(link)),
    [],
  );
});
