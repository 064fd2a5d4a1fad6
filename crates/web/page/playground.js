// Joins the parts of the playground together.

import { button, notify } from "../../view/page/dom.js";
import { Editor } from "./editor.js";
import { StoredFiles } from "./files.js";
import { Workspace } from "./workspace.js";
import { startsWith } from "./filestore.js";
import { toFragment } from "./link.js";
import { acceptFiles } from "./upload.js";
import { Options } from "./options.js";
import { LARGEST, toProgram } from "./program.js";
import { download } from "../../view/page/saving.js";
import { Session } from "./session.js";
import { setUpTheme } from "./theme.js";

/** @import { Bytes, Listing } from "./protocol.js" */

/** How many milliseconds after an edit the program is checked. */
const PAUSE = 400;
/** A longer program is checked only when it is run, so that checking never holds up Stop. */
const LONGEST_REVIEWED = 50_000;

const editor = new Editor((text) => {
  workspace.edit({ text });
  reviewSoon();
});

const options = new Options((options) => {
  workspace.edit({ options });
  if (session.isIdle) session.reset();
  reviewSoon();
});

/** @type {Workspace} */
const workspace = new Workspace((program) => {
  editor.show(program.text);
  options.show(program);
  session.reset();
  reviewSoon();
});

/** @type {StoredFiles} */
const folder = new StoredFiles({
  listed: (names) => options.offer(names),
  open: async (name, bytes) => edit(name, await recognise(name, bytes)),
  changed: (name, bytes) => {
    if (bytes) session.client.send("putFile", name, bytes);
    else session.client.send("removeFile", name);
  },
});

/** @type {Session} */
const session = new Session({
  program: () => workspace.program,
  files: () => folder.entries(),
  file: (name, bytes) => folder.set(name, bytes),
  diagnostics: (diagnostics, { name, text }) => {
    if (text === workspace.program.text)
      editor.markAlso(diagnostics.filter(({ file }) => file === name));
  },
  listing: relist,
});

/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

function reviewSoon() {
  clearTimeout(pause);
  pause = setTimeout(review, PAUSE);
}

async function review() {
  clearTimeout(pause);
  const { program } = workspace;
  const isShort = program.text.length <= LONGEST_REVIEWED;
  const diagnostics = isShort ? await session.client.call("review", program).catch(() => []) : [];
  if (program === workspace.program) editor.mark(diagnostics);
}

function run() {
  review();
  session.run();
}

/**
 * The text that commands last put in the editor.
 * @type {string | undefined}
 */
let relisted;

/**
 * Shows the program as commands have left it. A listing has none of the original's layout, and
 * ERASE ALL leaves none at all, so anything that was written in the editor is kept beside it.
 * @param {string} text
 */
function relist(text) {
  const old = workspace.program;
  if (!text) return;
  if (old.text === relisted || !old.text.trim()) workspace.edit({ text });
  else {
    workspace.fork(text);
    notify(
      `The changed program is ${workspace.program.name}, among your programs. The original is still in the menu.`,
    );
  }
  relisted = text;
  editor.show(text);
  reviewSoon();
}

/**
 * @param {string} name
 * @param {Bytes} bytes
 */
function recognise(name, bytes) {
  return session.client.call("recognise", name, bytes, { ...workspace.program, text: "" });
}

/**
 * Opens a listing, with the options that are set for its language.
 * @param {string} name
 * @param {Listing} listing
 */
function edit(name, { language, text, isImage }) {
  if (text.length > LARGEST) throw new Error(`it is larger than the limit of ${LARGEST >> 20} MiB`);
  const open = workspace.program;
  language ??= open.language;
  const options = isImage ? { dialect: "bk0010" } : language === open.language ? open.options : {};
  const program = toProgram({
    language,
    name: isImage ? name.replace(/(\.bin)?$/i, ".fc") : name,
    text,
    options,
  });
  if (program) workspace.add(program);
}

/**
 * @param {string} name
 * @param {Bytes} bytes
 */
async function store(name, bytes) {
  const old = folder.get(name);
  const isOther = old && (old.length !== bytes.length || !startsWith(old, bytes));
  if (isOther && !confirm(`Replace the ${name} that is among the files?`)) return;
  await session.client.call("putFile", name, bytes);
  folder.set(name, bytes);
  notify(`${name} is among the files, where programs can read it.`);
}

acceptFiles(async (name, bytes) => {
  const listing = await recognise(name, bytes);
  // One tape may call for another, with LIBRARY GET.
  if (!listing.language || listing.isImage) await store(name, bytes);
  if (listing.language) edit(name, listing);
}, store);

button("new", "make a program", () => {
  workspace.addBlank();
  editor.focus();
});
button("download", "save the listing", () =>
  download(workspace.program.name, workspace.program.text),
);
button("rename", "rename the program", () => {
  const name = prompt("Call the program:", workspace.program.name);
  const renamed = name && toProgram({ ...workspace.program, name });
  if (renamed) workspace.rename(renamed.name);
});
button(
  "delete",
  "delete the program",
  () => confirm(`Delete ${workspace.program.name}?`) && workspace.remove(),
);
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
const started = folder.restore().then(() => workspace.start());

button("run", "run the program", () => started.then(run));
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  started.then(run);
});
