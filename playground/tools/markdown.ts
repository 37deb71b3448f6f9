// Turns the pages of docs/ into HTML whose links work in the site.

import { Marked } from "marked";

/** The pages that the site has, each with its label. */
export const PAGES = new Map([
  ["language", "Manual"],
  ["library", "Library"],
  ["hope-1980", "Hope of 1980"],
  ["playground", "Help"],
]);

/** A renderer for the text of one page. A link to what the site lacks is just its words. */
export function markdown(page: string, target: "_self" | "_blank"): Marked {
  return new Marked({
    renderer: {
      link({ href, tokens }) {
        const [path = "", section] = href.split("#");
        const [words, linked] = [this.parser.parseInline(tokens), path.replace(/\.md$/, "") || page];
        const address = `${linked}.html${section ? `#${section}` : ""}`;
        return PAGES.has(linked) ? `<a href="${address}" target="${target}">${words}</a>` : words;
      },
      heading({ text, depth, tokens }) {
        const id = text.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
        return `<h${String(depth)} id="${id}">${this.parser.parseInline(tokens)}</h${String(depth)}>\n`;
      },
      image: () => "",
    },
  });
}
