// What earlier versions of the playground have left in browsers, and in links, opens whole.
//
// The fixtures are in the form that those versions wrote. They stay as they are when the page changes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { edits, say } from "./playground.js";
import { SITE } from "./site.js";
import { eventually, hasItems, saved, shows, visit } from "./support.js";

/** @import { TestContext } from "node:test" */
/** @import { Page } from "playwright-core" */

/** Each program, the link that was made of it, and what it prints. */
const FIXTURES = [
  {
    program: {
      language: "focal",
      name: "thirds.fc",
      text: "1.1 TYPE %10.08, 1/3, !\n",
      options: { pdp8: "on", bare: "on" },
    },
    link: "#language=focal&name=thirds.fc&pdp8=on&bare=on&program=eJwz1DNUCIkMcFVQNTTQM7DQUTDUN9ZRUOQCAD4RBIU",
    flags: "--pdp8 --bare",
    /** @param {Page} page */
    hasRun: (page) => shows(page, "#paper", /^ +0\.33333300/),
  },
  {
    program: {
      language: "focal",
      name: "привет.fc",
      text: '1.1 TYPE "ПРИВЕТ",!\n',
      options: { dialect: "bk0010", "full-speed": "on" },
    },
    link: "#language=focal&name=%D0%BF%D1%80%D0%B8%D0%B2%D0%B5%D1%82.fc&dialect=bk0010&full-speed=on&program=eJwz1DNUCIkMcFVQujD_woILMy5MujD1wiIlHUUuAIrACy4",
    flags: "--dialect bk0010 --full-speed",
    /** @param {Page} page */
    hasRun: (page) => shows(page, "#lettering", /ПРИВЕТ/),
  },
  {
    // Among CR LFs, a bare LF is the LINE FEED key, which continues a step.
    program: {
      language: "cal",
      name: "sum.cal",
      text: "1.1 TYPE 20 +\n22\r\n1.2 TYPE 2↑3\r\n",
      options: { heading: "A & B" },
    },
    link: "#language=cal&name=sum.cal&heading=A+%26+B&program=eJwz1DNUCIkMcFUwMlDQ5jIy4uUy1DOCijxqm2jMywUAfHUHzQ",
    flags: "--heading A & B",
    /** @param {Page} page */
    hasRun: (page) => shows(page, "#paper", /A & B.*= 42.*2↑3 = 8/s),
  },
  {
    program: {
      language: "dial",
      name: "line.dial",
      text: "TITLE L\nBEGIN NEW F; DISPLAY PROCEDURE P;\nP ← 'LINE 9, 9'; F ← 'WINDOW P AT 0, 0 SIZE 99'; FRAME F\nEND\n",
      options: {},
    },
    link: "#language=dial&name=line.dial&program=eJwlyjEOwjAMQNE9p_hblw5do0yBOMhScK00KIIDMXNGToJE16c3dDShhYvc1DCZ1ETRw1t-4n2_Snl0wVNwvu8PS1MT4kpcEvWkqVb2iZMH28rGoS8h_kfPd6EGsRJ-_vsbjQ",
    flags: "",
    /** @param {Page} page */
    hasRun: (page) => hasItems(page, "1"),
  },
];

const PROGRAMS = Object.fromEntries(
  FIXTURES.map(({ program }) => [`rubout.program.${program.name}`, JSON.stringify(program)]),
);

/** A saved FOCAL program, and a CAL drum on which A(1) is 1234. */
const FILES = {
  "OLD.fc": Buffer.from('C-FOCAL,1969\n\n01.10 T "SAVED",!\n'),
  D: Buffer.from("5255424f55544401412001000000d204000000000000a83da195", "hex"),
};

/**
 * Visits the playground in a browser that has these entries in local storage, and the files.
 * @param {TestContext} t
 * @param {Record<string, string>} entries
 */
async function returnTo(t, entries) {
  // Any address on the site will do for filling its storage.
  const page = await visit(t, `${SITE}icon.svg`);
  const files = Object.entries(FILES).map(([name, bytes]) => ({ name, bytes: [...bytes] }));
  await page.evaluate(
    async ({ entries, files }) => {
      for (const [key, value] of Object.entries(entries)) localStorage.setItem(key, value);
      const request = indexedDB.open("rubout", 1);
      request.onupgradeneeded = () => {
        const store = request.result.createObjectStore("files", { keyPath: "name" });
        for (const { name, bytes } of files) store.put({ name, bytes: Uint8Array.from(bytes) });
      };
      await new Promise((resolve) => (request.onsuccess = resolve));
      request.result.close();
    },
    { entries, files },
  );
  await page.goto(SITE);
  return page;
}

/** @type {(page: Page, id: string) => Promise<void>} */
const hasOpen = (page, id) => eventually(() => page.inputValue("#programs"), id);

/** @type {(page: Page, key: string) => Promise<string | null>} */
const stored = (page, key) => page.evaluate((key) => localStorage.getItem(key), key);

/**
 * Checks that a program is open with its text and its options, and that it runs.
 * @param {Page} page
 * @param {(typeof FIXTURES)[number]} fixture
 */
async function isWhole(page, { program, flags, hasRun }) {
  await shows(page, "#flags", flags);
  // The editor has only one kind of line end.
  if (!program.text.includes("\r"))
    assert.equal(String(await saved(page, "#download")), program.text);
  await page.click("#run");
  await hasRun(page);
}

test("stored programs open with their options, and looking changes none", async (t) => {
  const page = await returnTo(t, { ...PROGRAMS, "rubout.program.damaged": "{" });
  for (const fixture of FIXTURES) {
    await page.selectOption("#programs", `own/${fixture.program.name}`);
    await eventually(() => stored(page, "rubout.place"), `own/${fixture.program.name}`);
    await isWhole(page, fixture);
  }
  for (const [key, json] of Object.entries(PROGRAMS)) assert.equal(await stored(page, key), json);
});

test("links open with their options", async (t) => {
  const page = await visit(t, `${SITE}icon.svg`);
  for (const fixture of FIXTURES) {
    await page.goto(SITE + fixture.link);
    await shows(page, "#programs option:checked", `${fixture.program.name} (link)`);
    await isWhole(page, fixture);
  }
});

test("the last program, the last in each language and the theme come back", async (t) => {
  const page = await returnTo(t, {
    ...PROGRAMS,
    "rubout.place": "own/thirds.fc",
    "rubout.place.focal": "own/thirds.fc",
    "rubout.place.cal": "examples/cal/loan.cal",
    "rubout.place.dial": "own/line.dial",
    "rubout.theme": "dark",
  });
  await hasOpen(page, "own/thirds.fc");
  assert.equal(await page.getAttribute("#theme", "aria-pressed"), "true");
  await page.check("[name=language][value=cal]");
  await hasOpen(page, "examples/cal/loan.cal");
  await page.check("[name=language][value=dial]");
  await hasOpen(page, "own/line.dial");
});

test("a stored listing that continues a step with a bare LF outlasts an edit", async (t) => {
  const page = await returnTo(t, { ...PROGRAMS, "rubout.place": "own/sum.cal" });
  await edits(page, /TYPE 20/);
  await page.focus("#source");
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("1.3 TYPE 7*11");
  await eventually(() => stored(page, "rubout.program.sum.cal"), /7\*11/);
  await page.reload();
  await edits(page, /7\*11/);
  await page.click("#run");
  await shows(page, "#paper", /= 42.*= 8.*= 77/s);
});

test("stored files are listed, read, and written again with no second copy", async (t) => {
  const page = await returnTo(t, {
    ...PROGRAMS,
    "rubout.program.drum.cal": JSON.stringify({
      language: "cal",
      name: "drum.cal",
      text: '1.1 OPEN "D" AS DRUM\n1.2 DRUM A\n1.3 TYPE A(1)\n',
      options: {},
    }),
    "rubout.place": "own/drum.cal",
    "rubout.place.focal": "own/thirds.fc",
  });
  await shows(page, "#file-count", "D OLD.fc");
  await page.click("#folder summary");
  for (const [name, bytes] of Object.entries(FILES)) {
    assert.deepEqual(await saved(page, `[aria-label="Save ${name}"]`), bytes);
  }
  await page.click("#run");
  await shows(page, "#paper", /A\(1\) = 1234/);

  await page.check("[name=language][value=focal]");
  await shows(page, "#flags", "--pdp8 --bare");
  await say(page, "LIBRARY CALL OLD");
  await edits(page, /SAVED/);
  await say(page, '1.1 T "NEWER",!');
  await edits(page, /NEWER/);
  await say(page, "LIBRARY SAVE OLD");
  await eventually(async () => String(await saved(page, '[aria-label="Save OLD.fc"]')), /NEWER/);
  await page.reload();
  await shows(page, "#file-count", "D OLD.fc");
});
