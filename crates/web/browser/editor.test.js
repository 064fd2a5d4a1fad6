// The playground's editor, and how it stays one program with the prompt.

import assert from "node:assert/strict";
import { test } from "node:test";
import { drop, edits, playground, retype, run, say, turnTo, write } from "./playground.js";
import { eventually, shows } from "./support.js";

test("undo keeps to the program that is open", async (t) => {
  const page = await playground(t);
  await write(page, "focal", '1.1 T "KEEP ME"');
  const first = await page.inputValue("#programs");
  await write(page, "focal", '2.1 T "SCRATCH"');
  await retype(page, "");
  await page.selectOption("#programs", first);
  await edits(page, '1.1 T "KEEP ME"');
  for (let presses = 0; presses < 5; presses++) {
    await page.press("#source", "Control+z");
    await edits(page, /^(?![^]*SCRATCH)/);
  }
  await edits(page, /HELLO/);
  for (let presses = 0; presses < 5; presses++) await page.press("#source", "Control+y");
  await page.reload();
  await edits(page, '1.1 T "KEEP ME"');
});

test("GO runs what is in the editor, and a typed line joins it", async (t) => {
  const page = await playground(t);
  await run(page, "focal", '1.1 T "OLD"');
  await shows(page, "#paper", "OLD\n");
  await retype(page, '1.1 t "NEW"');
  await say(page, "GO");
  await shows(page, "#paper", "OLD\n*GO\nNEW\n");
  await say(page, '1.2 T "ER"');
  await edits(page, '1.1 t "NEW"\n01.20 T "ER"\n');
  await page.press("#source", "Control+z");
  await say(page, "GO");
  await shows(page, "#paper", /GO\nNEW\n$/);
});

test("ERASE ALL goes on in another program, and leaves the first in the menu", async (t) => {
  const page = await playground(t);
  await write(page, "focal", '1.1 T "MINE"');
  const mine = await page.inputValue("#programs");
  await say(page, "ERASE ALL");
  await edits(page, "");
  await page.selectOption("#programs", mine);
  await edits(page, '1.1 T "MINE"');
});

test("what is typed at DIAL's prompt outlasts a reload", async (t) => {
  const page = await playground(t);
  await page.click("#new");
  for (const line of ["NEW P", "P _ 'TYPE 42'", "P"]) await say(page, line);
  await shows(page, "#paper", /42\n$/);
  await page.reload();
  await page.selectOption("#programs", "own/typed.dial");
  await edits(page, /TYPE 42/);
});

test("a CAL step that bare LFs continue survives an edit", async (t) => {
  const page = await playground(t);
  await drop(page, "sum.cal", Buffer.from("1.1 TYPE 1 +\n2\r\n"));
  await edits(page, /TYPE 1/);
  await page.press("#source", "Control+End");
  await page.keyboard.type("1.2 TYPE 4");
  await page.click("#run");
  await shows(page, "#paper", /= 3\n4 = 4\n$/);
});

test("words are coloured, errors are marked where they are, and text stays text", async (t) => {
  const page = await playground(t);
  await write(page, "cal", '1.1 TYPE "<img src=x>"\n\n1.2 TYPE 2 ) 3');
  await shows(page, "#source .text", '"<img src=x>"');
  await shows(page, "#source .keyword", "TYPE");
  await shows(page, ".cm-lintRange-error", ")");
  await shows(page, "#diagnostics", /^Line 3 /);
  await run(page, "focal", '1.1 TYPE "<img src=x>"; SET COUNT=1; SET COST=2\n1.2 TYPE FSQT(-1)');
  await shows(page, "#diagnostics .warning", /^Line 1, warning/);
  await shows(page, "#diagnostics .error", /^Line 2 /);
  await shows(page, "#paper", /^<img src=x>/);
  assert.equal(await page.locator("img[src=x]").count(), 0);
});

test("it completes words, matches brackets and searches", async (t) => {
  const page = await playground(t);
  await write(page, "focal", "");
  await page.keyboard.type("1.1 TYPE FSQ");
  await shows(page, ".cm-tooltip-autocomplete li", "FSQT");
  // The list takes no keys in its first moments.
  await eventually(async () => {
    await page.keyboard.press("ArrowDown");
    return page.locator(".cm-tooltip-autocomplete [aria-selected]").count();
  }, 1);
  await page.keyboard.type("\n(4)");
  await edits(page, "1.1 TYPE FSQT(4)");
  await eventually(() => page.locator(".cm-matchingBracket").allTextContents(), ["(", ")"]);
  await page.keyboard.press("Control+f");
  await page.keyboard.type("fsqt");
  await shows(page, ".cm-searchMatch", "FSQT");
});

test("HELP's examples run from a hover, from the paper and from the list", async (t) => {
  const page = await playground(t);
  await write(page, "focal", "1.1 F I=1,3; Q");
  await page.hover("#source .keyword");
  await shows(page, ".cm-tooltip .topic", /^FOR /);
  await page.click(".cm-tooltip button");
  await shows(page, "#paper", /^An example[^]*\*FOR /);
  await say(page, "HELP DO");
  await page.click("#paper button");
  await shows(page, "#paper", /^An example[^]*HIP HIP HOORAY\n$/);
  await page.click("#open-help");
  await page.fill("#help-search", "ask");
  await shows(page, "#help h3", /^ASK/);
  await page.click("#help .topic button");
  await shows(page, "#paper", /AREA= 12\n$/);
  await edits(page, "1.1 F I=1,3; Q");
});

test("New gives a program that runs, in each language", async (t) => {
  const page = await playground(t);
  for (const language of ["cal", "focal", "dial"]) {
    await turnTo(page, language);
    await page.click("#new");
    await shows(page, "#paper", /^Press Run/);
    await page.click("#run");
    await shows(page, "#paper", "HELLO\n");
    await shows(page, "#diagnostics", "");
  }
});
