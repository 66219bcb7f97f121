// Builds the page from nodes and text. No text of a user's is ever read as markup.

export const byId = (id) => document.getElementById(id);

/** An element such as `p.hint`, with these properties. A child may be text, a list, or absent. */
export function element(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = Object.assign(document.createElement(tag), properties);
  made.classList.add(...classes);
  return fill(made, ...children);
}

export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return parent;
}

/** Text in which backquotes mark code. */
export const prose = (text) =>
  text.split(/`([^`]+)`/).map((piece, k) => (k % 2 ? element("code", {}, piece) : piece));

/** A name that may wrap after an underscore or a dot. */
export const wrappable = (name) => name.split(/(?<=[_.])(?=\p{L})/u).map((piece) => [piece, element("wbr")]);

export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** A figure that explains itself when it is clicked. */
export const figure = (text, explain) =>
  element("button.figure", { onclick: explain, title: "Show how this is worked out" }, text);

/** A value of a type, as a user writes it: money to the cent unless `digits` are asked for. */
export function formatted(value, type, digits) {
  if (typeof value !== "number") return String(value ?? "");
  if (value !== 0 && (Math.abs(value) < 1e-9 || Math.abs(value) >= 1e18) && (digits || type !== "money")) {
    return value.toExponential(3);
  }
  const cents = type === "money" && !digits;
  return value.toLocaleString("en", {
    style: type === "rate" ? "percent" : "decimal",
    useGrouping: type === "money" || Math.abs(value) >= 1e4,
    signDisplay: "negative",
    ...(cents
      ? { minimumFractionDigits: 2, maximumFractionDigits: 2 }
      : { maximumSignificantDigits: digits ?? 7, maximumFractionDigits: 2, roundingPriority: "morePrecision" }),
  });
}
