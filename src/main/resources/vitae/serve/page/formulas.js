// The formulas as the technical note typesets them.
import { element, figure, fill } from "./dom.js";

const ELEMENTS =
  /^(div|p|h[2-5]|b|i|code|pre|span|wbr|br|ul|ol|li|table|t(head|body|r|h|d)|details|summary|math|m(i|n|o|text|row|frac|sqrt|root|sub|sup|subsup|over|under|underover|multiscripts|prescripts|table|tr|td|space|style|padded|phantom)|none)$/;
const ATTRIBUTES =
  /^(class|data-name|displaystyle|[lr]space|stretchy|form|accent(under)?|mathvariant|movablelimits|largeop|symmetric|linethickness|scriptlevel|width|height|depth|(col|column|row)span)$/;

/** The server escapes a user's text. Even so, only elements that cannot run or load are copied. */
function copy(node) {
  if (node.nodeType !== Node.ELEMENT_NODE || !ELEMENTS.test(node.localName)) return node.textContent;
  const made = document.createElementNS(node.namespaceURI, node.localName);
  for (const { name, value } of node.attributes) {
    if (ATTRIBUTES.test(name)) made.setAttribute(name, value);
  }
  made.append(...[...node.childNodes].map(copy));
  return made;
}

/** The note's styles apply in a shadow tree, where they cannot meet those of the page. */
function sheetIn(content) {
  if (!content.firstChild) {
    const host = content.appendChild(element("div.note.card"));
    const styles = ["report.css", "formulas.css"].map((href) => element("link", { rel: "stylesheet", href }));
    host.attachShadow({ mode: "open" }).append(...styles, element("div"));
  }
  return content.firstChild.shadowRoot.lastChild;
}

export function showFormulas(sections, content, explain) {
  const section = ([title, markup]) =>
    element(
      "section",
      {},
      element("h2", {}, title),
      [...new DOMParser().parseFromString(markup, "text/html").body.childNodes].map(copy),
    );
  const sheet = fill(sheetIn(content), Object.entries(sections).map(section));
  for (const value of sheet.querySelectorAll("[data-name]")) {
    fill(value, figure(value.textContent, () => explain({ formula: value.dataset.name })));
  }
}
