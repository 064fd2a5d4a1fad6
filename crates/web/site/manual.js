// The manual: the pages of docs/ that are about the languages, beside the playground.

import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { DOCS, MANUAL, escape, markdownFor, readPage } from "./markdown.js";

/** @param {string} folder */
export async function writeManual(folder) {
  await mkdir(folder);
  const template = await readFile(path.join(import.meta.dirname, "manual.html"), "utf8");
  const pages = [];
  for (const name of MANUAL) {
    const text = await readPage(name);
    pages.push({ name, text, title: escape(/^# (.*)/.exec(text)?.[1] ?? name) });
  }
  for (const page of pages) {
    // Whoever reads this has the playground itself, and needs no picture of it.
    const text = page.text.replace(/!\[.*\]\(playground\.png\)/, "");
    const contents = pages.map(({ name, title }) => {
      return `<a href="${name}.html"${name === page.name ? ' aria-current="page"' : ""}>${title}</a>`;
    });
    /** @type {Record<string, string>} */
    const parts = {
      title: page.title,
      contents: contents.join("\n"),
      text: await markdownFor(page.name, "../").parse(text),
    };
    const html = template.replace(/\{(\w+)\}/g, (_, name) => parts[name]);
    await writeFile(path.join(folder, `${page.name}.html`), html);
    for (const [, image] of html.matchAll(/<img src="([\w.-]+)"/g)) {
      await copyFile(path.join(DOCS, image), path.join(folder, image));
    }
  }
}
