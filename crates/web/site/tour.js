// The lessons of docs/tour, as markup for `page/tour.js`. docs/tour/README.md gives their shape.

import { TOURS, escape, markdownFor, readPage, slug } from "./markdown.js";

/** @import { Marked, Token } from "marked" */

/** @type {(token: Token | undefined, tag: string) => boolean} */
const isBlock = (token, tag) => token?.type === "code" && token.lang === tag;

/**
 * @param {string} dialect
 * @param {string} title
 * @param {Token[]} tokens
 * @param {Marked} markdown
 */
function renderLesson(dialect, title, tokens, markdown) {
  const start = tokens.findIndex((token) => isBlock(token, dialect));
  const program = tokens[start];
  if (program?.type !== "code") throw new Error(`"${title}" has no ${dialect} block`);
  // The page has the program in its editor, and the visitor's own keys and paper in place of those shown.
  const prose = [...tokens.slice(0, start), ...tokens.slice(start + 1).slice(-1)];
  return `<article data-id="tour/${dialect}/${slug(title)}" data-title="${escape(title)}">
<div>${markdown.parser(prose)}</div>
<pre>${escape(program.text)}\n</pre>
</article>`;
}

/** @param {string} dialect */
async function renderTour(dialect) {
  const page = `tour/${dialect}`;
  const markdown = markdownFor(page, "");
  /** @type {Token[]} */
  const opening = [];
  /** @type {{ title: string, tokens: Token[] }[]} */
  const lessons = [];
  for (const token of markdown.lexer(await readPage(page))) {
    if (token.type === "heading" && token.depth === 2)
      lessons.push({ title: token.text, tokens: [] });
    else if (token.type !== "heading" && token.type !== "space") {
      (lessons.at(-1)?.tokens ?? opening).push(token);
    }
  }
  lessons[0].tokens.unshift(...opening);
  return lessons.map(({ title, tokens }) => renderLesson(dialect, title, tokens, markdown));
}

export async function renderTours() {
  return (await Promise.all(TOURS.map(renderTour))).flat().join("\n");
}
