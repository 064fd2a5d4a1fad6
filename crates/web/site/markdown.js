// The pages under docs/, as HTML for the site.

import { readFile } from "node:fs/promises";
import path from "node:path";
import { Marked } from "marked";

export const DOCS = path.join(import.meta.dirname, "../../../docs");

/** The tours, in order. Each has the name of its language's page in the manual. */
export const TOURS = ["cal", "focal", "bk0010", "dial"];
/** The pages of the manual that a visitor has a use for. */
export const MANUAL = [...TOURS, "files", "plots", "playground", "commands", "serving"];

/** @param {string} page Its path under docs/, without the extension. */
export const readPage = (page) => readFile(path.join(DOCS, `${page}.md`), "utf8");

/** @param {string} text */
export function escape(text) {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * The fragment that leads to a heading, as GitHub makes it.
 * @param {string} heading
 */
export function slug(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/**
 * Where a link leads from the site's root, or nothing if its target is only in the repository.
 * @param {string} href
 * @param {string} page The page that it is in.
 */
function resolve(href, page) {
  const [file, fragment] = href.split("#");
  const target = file ? path.posix.join(path.posix.dirname(page), file).replace(/\.md$/, "") : page;
  const [folder, name] = target.split("/");
  if (MANUAL.includes(target)) return `manual/${target}.html${fragment ? `#${fragment}` : ""}`;
  if (folder !== "tour") return undefined;
  return TOURS.includes(name) ? `./#tour/${name}${fragment ? `/${fragment}` : ""}` : "./#tour";
}

/**
 * A renderer for one page.
 * @param {string} page Its path under docs/, without the extension.
 * @param {string} root The way from where it will be shown to the site's root.
 */
export function markdownFor(page, root) {
  return new Marked({
    renderer: {
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        const place = resolve(href, page);
        const address = /^https?:/.test(href) ? href : place && root + place;
        return address ? `<a href="${escape(address)}">${text}</a>` : text;
      },
      heading({ depth, text, tokens }) {
        return `<h${depth} id="${slug(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      // What can scroll must be able to take the focus, for those who have no mouse.
      code: ({ text, lang }) =>
        `<pre class="${escape(lang ?? "")}" tabindex="0">${escape(text)}</pre>\n`,
    },
    hooks: {
      postprocess: (html) => html.replaceAll("<table>", '<table tabindex="0">'),
    },
  });
}
