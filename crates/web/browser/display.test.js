// The page of `--display`, served by the real commands.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import {
  ROOT,
  eventually,
  hasItems,
  point,
  saved,
  shows,
  sketch,
  tabTo,
  visit,
} from "./support.js";

/** @import { TestContext } from "node:test" */

/**
 * @param {TestContext} t
 * @param {string} language
 * @param {string[]} words
 */
async function display(t, language, ...words) {
  const command = spawn(path.join(ROOT, "target/debug", language), ["--display", ...words], {
    cwd: ROOT,
    env: { ...process.env, BROWSER: "true" },
    stdio: ["pipe", "ignore", "pipe"],
  });
  t.after(() => command.kill());
  const [line] = await once(createInterface(command.stderr), "line");
  return { command, page: await visit(t, line.split(" ").at(-1)) };
}

/** @param {string[]} lines */
const typed = (...lines) => lines.flatMap((line) => ["-e", line]);

test("a figure is drawn, pointed at and kept over a reload", async (t) => {
  const { page } = await display(t, "dial", "examples/dial/sketch.dial");
  await sketch(page);
  await page.reload();
  await hasItems(page, "11");
  await point(page, 650, 902, { modifiers: ["Alt"] });
  await hasItems(page, "3");
  await page.keyboard.type("<b>Q");
  await shows(page, "#state", "ended");
  await shows(page, "#paper", "<b>Q");
});

test("when the program has ended, it can be run again, left, and saved in either style", async (t) => {
  const { command, page } = await display(
    t,
    "focal",
    ...typed("ASK N; FOR I=1,N; SET Z=FDIS(9*I,9)"),
  );
  await shows(page, "#state", "waiting");
  await page.keyboard.type("5\n");
  await hasItems(page, "5");
  await page.click("#restart");
  await shows(page, "#state", "waiting");
  const kept = page.waitForResponse(/style=paper/).then((reply) => reply.finished());
  await page.keyboard.type("3\n");
  await hasItems(page, "3");
  await kept;
  await Promise.all([once(command, "exit"), page.click("#leave")]);
  await shows(page, "#state", "closed");
  const scope = String(await saved(page, "#save-svg"));
  await page.selectOption("#plot-style", "paper");
  const paper = String(await saved(page, "#save-svg"));
  assert.ok(scope.includes("<svg") && paper.includes("<svg") && scope !== paper);
  assert.equal((await saved(page, "#save-png")).toString("latin1", 1, 4), "PNG");
});

test("an answer can be corrected, and Tab reaches Interrupt", async (t) => {
  const { page } = await display(t, "focal", ...typed("1.1 ASK X; TYPE %2, X; GO", "GO"));
  await shows(page, "#state", "waiting");
  for (const key of ["5", "9", "Backspace", "0", "Enter"]) await page.keyboard.press(key);
  await shows(page, "#paper", ":59\\0\n= 50:");
  await tabTo(page, "interrupt");
  await page.keyboard.press("Enter");
  await shows(page, "#state", "ended");
});

test("a picture of 100,000 lines still takes keys", async (t) => {
  const plot = "PLOT: I/1E5, (I MOD 99)/99 FOR I = 1 TO 1E5";
  const { page } = await display(
    t,
    "cal",
    ...typed("OPEN DISPLAY 1", plot, "DEMAND X", 'WRITE ON DISPLAY: "<i>&"'),
  );
  await hasItems(page, "100000");
  await page.keyboard.type("7 ");
  await shows(page, "#lettering", "D<i>&");
});

test("a large picture that keeps changing is seen whole", async (t) => {
  const program = `BEGIN NEW F, I; DISPLAY PROCEDURE P;
    P _ 'FOR I _ 1 STEP 1 UNTIL 15000 DO BEGIN LINE 5, 0; LINE -5, 0 END';
    F _ 'WINDOW P AT 0, 0 SIZE 512'; WHILE 1 = 1 DO FRAME F END`;
  await hasItems((await display(t, "dial", ...typed(program))).page, "30000");
});

test("of a long paper only the end is laid out, and all of it is saved", async (t) => {
  const { page } = await display(t, "focal", ...typed("FOR I=1,100000; TYPE %6, I, !"));
  await shows(page, "#state", "ended");
  const inView = () =>
    [...document.querySelectorAll(".sheet")].filter(
      (sheet) => sheet.getBoundingClientRect().height !== 2000,
    ).length < 9;
  await eventually(() => page.evaluate(inView), true);
  const lines = String(await saved(page, "#save-paper"))
    .trimEnd()
    .split("\n");
  assert.deepEqual([lines.length, lines.at(-1)], [100_000, "= 100000"]);
});
