// The playground, as `crates/web/build` has written it: running programs, and keeping them.

import assert from "node:assert/strict";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { crc32 } from "node:zlib";
import {
  PHONE,
  choose,
  drop,
  edits,
  playground,
  retype,
  run,
  say,
  secondTab,
  write,
} from "./playground.js";
import { ROOT, eventually, hasItems, saved, shows, sketch, tabTo, visit } from "./support.js";

test("every example is in the menu, and one in each language runs", async (t) => {
  const page = await playground(t);
  const files = (await readdir(path.join(ROOT, "examples"), { recursive: true })).filter(
    path.extname,
  );
  const offered = await page.locator("#programs option").allTextContents();
  assert.deepEqual(offered.sort(), files.map((file) => path.basename(file)).sort());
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
  for (const button of ["#files button:text('Save')", "#download"]) {
    assert.match(String(await saved(page, button)), /1E100, !\n01\.20 TYPE "TYPED"\n$/);
  }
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
  await retype(page, '1.1 TYPE "CHANGED"');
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
  await shows(page, "#state", "paused");
});

test("a phone fits it, and its keyboard's text reaches the program once", async (t) => {
  const page = await playground(t, PHONE);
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

test("an edit in a second tab reaches the first, and leaves its run alone", async (t) => {
  const page = await playground(t);
  await run(page, "focal", '1.1 TYPE "FIRST"; ASK X; TYPE %1, X');
  await shows(page, "#state", "waiting");
  await retype(await secondTab(page), '1.1 TYPE "SECOND"');
  await edits(page, '1.1 TYPE "SECOND"');
  await page.bringToFront();
  await page.keyboard.type("7\n");
  await shows(page, "#paper", "FIRST:7\n= 7\n");
});

test("when two tabs write one file, both are kept and both tabs are told", async (t) => {
  const page = await playground(t);
  await write(page, "focal", '1.1 TYPE "FIRST"');
  const tab = await secondTab(page);
  await write(tab, "focal", '1.1 TYPE "SECOND"');
  await say(page, "LIBRARY SAVE P");
  await shows(tab, "#files", /P\.fc/);
  await say(tab, "LIBRARY SAVE P");
  for (const each of [page, tab]) await shows(each, "#notice", /Two tabs have written P\.fc/);
  await page.reload();
  await page.click("#folder summary");
  assert.match(String(await saved(page, "[aria-label='Save P.fc']")), /SECOND/);
  assert.match(String(await saved(page, "[aria-label='Save P-2.fc']")), /FIRST/);
});

test("the paper style is seen, and not only saved", async (t) => {
  const page = await playground(t);
  await hasItems(page, /^\d{3,}$/);
  await page.selectOption("#plot-style", "paper");
  await page.waitForSelector("#preview");
  const picture = await page.getAttribute("#preview", "src");
  await choose(page, "cal/harmonograph.cal");
  await eventually(async () => (await page.getAttribute("#preview", "src")) === picture, false);
  await page.selectOption("#plot-style", "scope");
  await page.waitForSelector("#preview", { state: "hidden" });
});

test("at a file: address it says what to do", async (t) => {
  const page = await visit(t, pathToFileURL(path.join(ROOT, "target/site/index.html")).href);
  assert.match(await page.innerText("body"), /^A browser will not run.*crates\/web\/serve/s);
});

/**
 * A zip archive that is not compressed.
 * @param {Record<string, string>} files
 */
function zip(files) {
  /** @type {(bytes: number, ...values: number[]) => Buffer} */
  const numbers = (bytes, ...values) => {
    const buffer = Buffer.alloc(bytes * values.length);
    for (const [at, value] of values.entries()) buffer.writeUIntLE(value, at * bytes, bytes);
    return buffer;
  };
  let [members, index] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [name, text] of Object.entries(files)) {
    const sizes = numbers(4, crc32(text), text.length, text.length);
    const header = Buffer.concat([numbers(2, 20, 0, 0, 0, 33), sizes, numbers(2, name.length, 0)]);
    const place = numbers(4, 0, members.length);
    index = Buffer.concat([
      index,
      Buffer.from("PK\x01\x02\x14\0"),
      header,
      numbers(2, 0, 0, 0),
      place,
      Buffer.from(name),
    ]);
    members = Buffer.concat([members, Buffer.from("PK\x03\x04"), header, Buffer.from(name + text)]);
  }
  const count = Object.keys(files).length;
  const end = [
    numbers(2, 0, 0, count, count),
    numbers(4, index.length, members.length),
    numbers(2, 0),
  ];
  return Buffer.concat([members, index, Buffer.from("PK\x05\x06"), ...end]);
}

test("a zip offers its programs, and another binary is refused", async (t) => {
  const page = await playground(t);
  await drop(page, "one.zip", zip({ "only.fc": "1.1 T 1,!", "README.txt": "Read me." }));
  await edits(page, "1.1 T 1,!");
  await drop(page, "two.zip", zip({ "games/a.fc": "1.1 T 2,!", "b.cal": "1.1 DEMAND X" }));
  await page.click("#archive button:text('b.cal')");
  await edits(page, "1.1 DEMAND X");
  assert.ok(await page.isChecked("[name=language][value=cal]"));
  await drop(page, "scan.pdf", Buffer.from("%PDF-1.4\n\x01\x02\x03"));
  await shows(page, "#notice", /^Cannot open scan\.pdf: .*PDF[^\n]*$/);
  await edits(page, "1.1 DEMAND X");
});

test("a BK-0010 rings its bell", async (t) => {
  const page = await playground(t);
  await page.evaluate(() => {
    OscillatorNode.prototype.start = () => document.body.classList.add("has-rung");
    OscillatorNode.prototype.stop = () => {};
  });
  await write(page, "focal", "1.1 X FCHR(7)");
  await page.click("#settings summary");
  await page.selectOption("[name=dialect]", "bk0010");
  await page.click("#run");
  await page.waitForSelector("body.has-rung");
});
