// Joins the parts of the playground together.

import { attempt, button, find, notify } from "../../view/page/dom.js";
import { download } from "../../view/page/saving.js";
import { Debugger } from "./debugger.js";
import { Editor } from "./editor/editor.js";
import { StoredFiles } from "./files.js";
import { HelpDialog } from "./help.js";
import { toFragment } from "./link.js";
import { Options } from "./options.js";
import { DIALECTS, EXTENSIONS, dialectOf, toProgram } from "./program.js";
import { Session } from "./session.js";
import { setUpTheme } from "./theme.js";
import { Tour, findLesson } from "./tour.js";
import { Uploads } from "./upload.js";
import { Workspace, isFirstExample } from "./workspace.js";

/** @import { Help, Program, Revision } from "./protocol.js" */

/** How many milliseconds after an edit the program is checked. */
const REVIEW_DELAY = 400;
/** A longer program is checked only when it is run, so that checking never holds up Stop. */
const LONGEST_REVIEWED = 50_000;

/** @type {Workspace} */
const workspace = new Workspace({
  open: (program, id) => {
    editor.open(id, program.text);
    showOptions(program);
    const lesson = findLesson(id);
    tour.show(lesson);
    if (lesson || isFirstExample(id)) session.run();
    else session.reset();
    reviewSoon();
  },
  rename: (id) => editor.rename(id),
  change: (program) => {
    editor.replace(program.text);
    showOptions(program);
    session.edit();
    debuggerPanel.outdate();
    reviewSoon();
  },
  tidy: (program) => session.client.call("tidy", program),
});

/** @type {Session} */
const session = new Session({
  program: () => workspace.program,
  files: () => files.entries(),
  file: (name, bytes) => files.set(name, bytes),
  diagnostics: (diagnostics) => {
    hasRunErrors = true;
    editor.markAlso(diagnostics);
  },
  // The errors that an earlier run met may be about to be mended.
  command: () => {
    if (hasRunErrors) review();
  },
  breakpoints: () => editor.breakpoints,
  debug: (state, isDebugging, view) => debuggerPanel.show(state, isDebugging, view),
  revise,
  keep,
});

/** @type {StoredFiles} */
const files = new StoredFiles({
  listed: (names) => options.offer(names),
  open: (name, bytes) => uploads.open(name, bytes),
  changed: (name, bytes) => {
    if (bytes) session.client.send("putFile", name, bytes);
    else session.client.send("removeFile", name);
  },
});

/** @type {Editor} */
const editor = new Editor({
  edit: (text) => {
    workspace.edit({ text });
    session.edit();
    debuggerPanel.outdate();
    reviewSoon();
  },
  breakpoints: () => session.client.send("setBreakpoints", editor.breakpoints),
  tokens: (text) => session.client.call("tokens", { ...workspace.program, text }),
  help,
  openHelp: (word) => attempt("open HELP", () => helpDialog.open(word)),
  runExample: (example) => session.runExample(example),
});

const options = new Options((options) => {
  const isSameDialect = options.dialect === workspace.program.options.dialect;
  workspace.edit({ options });
  if (session.isIdle || !isSameDialect) session.reset();
  else session.edit();
  showOptions(workspace.program);
  reviewSoon();
});

const debuggerPanel = new Debugger(session, editor);
const tour = new Tour();
const uploads = new Uploads(workspace, files, session);
const helpDialog = new HelpDialog({ help, runExample: (example) => session.runExample(example) });

/** @type {Map<string, Help>} */
const helps = new Map();

/** What HELP knows of the open program's language. */
async function help() {
  const program = { ...workspace.program, text: "" };
  const dialect = dialectOf(program);
  const help = helps.get(dialect) ?? (await session.client.call("help", program));
  helps.set(dialect, help);
  return help;
}

/**
 * Brings up to date all that depends on a program's language and options.
 * @param {Program} program
 */
function showOptions(program) {
  const dialect = dialectOf(program);
  options.show(program);
  editor.recolour();
  find("take-tour", HTMLAnchorElement).href = `#tour/${dialect}`;
  find("read-manual", HTMLAnchorElement).href = `manual/${dialect}.html`;
  find("help-title", HTMLElement).textContent = `${DIALECTS[dialect].title} help`;
}

/** @type {ReturnType<typeof setTimeout> | undefined} */
let reviewTimer;
/** Whether the editor marks anything that only a run could find. */
let hasRunErrors = false;

function reviewSoon() {
  clearTimeout(reviewTimer);
  reviewTimer = setTimeout(review, REVIEW_DELAY);
}

async function review() {
  clearTimeout(reviewTimer);
  hasRunErrors = false;
  const { program } = workspace;
  const isShort = program.text.length <= LONGEST_REVIEWED;
  const diagnostics = isShort ? await session.client.call("review", program).catch(() => []) : [];
  if (program === workspace.program) editor.mark(diagnostics);
}

function run() {
  review();
  session.run();
  session.focus();
}

function debug() {
  review();
  session.run(true);
}

/**
 * Shows the program as commands have left it. The worker knows of the change already.
 * @param {Revision} revision
 */
function revise({ text, isReplacement }) {
  const old = workspace.program;
  if (isReplacement) {
    editor.open(workspace.fork(text), text);
    notify(`${old.name} is kept in the menu. You are now editing ${workspace.program.name}.`);
  } else {
    workspace.edit({ text });
    editor.replace(text);
  }
  reviewSoon();
}

/**
 * Stores lines that were typed at the prompt and have no place in the editor.
 * @param {string} text
 * @param {string} [oldName] The program that has the earlier of those lines.
 */
function keep(text, oldName) {
  const { language, options } = workspace.program;
  const program = { language, options, text, name: oldName ?? `typed.${EXTENSIONS[language]}` };
  const name = workspace.keep(program, oldName !== undefined);
  if (name !== oldName) notify(`What you typed is kept among your programs, as ${name}.`);
  return name;
}

button("new", "make a program", async () => {
  await workspace.addNew();
  editor.focus();
});
button("download", "save the listing", () => {
  download(workspace.program.name, workspace.program.text);
});
button("rename", "rename the program", () => {
  const name = prompt("Call the program:", workspace.program.name);
  const renamed = name && toProgram({ ...workspace.program, name });
  if (renamed) workspace.rename(renamed.name);
});
button("delete", "delete the program", async () => {
  if (confirm(`Delete ${workspace.program.name}?`)) await workspace.remove();
});
button("share", "make a link", async () => {
  const { href } = new URL(await toFragment(workspace.program), location.href);
  try {
    await navigator.clipboard.writeText(href);
    notify("The link is copied. It holds the program and its options.");
  } catch {
    // Only a secure page may use the clipboard, and only if the visitor allows it.
    prompt("This link holds the program and its options:", href);
  }
});

setUpTheme();
const started = files.restore().then(() => workspace.start());

button("run", "run the program", () => started.then(run));
button("debug", "debug the program", () => started.then(debug));
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  started.then(run);
});
