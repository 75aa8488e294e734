// Shows the Markdown of a help text. It may quote the user's data, so no part of it is read as HTML.

import { MarkdownLexer, highlightCode } from "./codemirror.js";
import { element } from "./dom.js";
import { rcptLanguage } from "./syntax.js";
import { colours } from "./theme.js";

const CONTAINERS = { paragraph: "p", list: "ul", list_item: "li", em: "em", strong: "strong", text: "span" };

function codeBlock({ text, lang }) {
  if (lang !== "rcpt") return element("pre", text);
  const block = element("pre");
  const addText = (part, classes) => block.append(element("span", part, classes));
  highlightCode(text, rcptLanguage.parser.parse(text), colours, addText, () => block.append("\n"));
  return block;
}

function nodeOf(token) {
  if (token.type === "code") return codeBlock(token);
  if (token.type === "codespan") return element("code", token.text);
  const children = token.items ?? token.tokens;
  if (!children || !CONTAINERS[token.type]) return token.raw;
  const container = element(CONTAINERS[token.type]);
  container.append(...children.map(nodeOf));
  return container;
}

export function helpElement(markdown) {
  const help = element("div", "", "help");
  help.append(...MarkdownLexer.lex(markdown).map(nodeOf));
  return help;
}
