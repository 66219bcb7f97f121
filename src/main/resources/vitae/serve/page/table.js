// A table of figures, of which each can be clicked. Rows are added as they are scrolled to.
import { element, figure, prose, wrappable } from "./dom.js";

const ROWS_AT_A_TIME = 60;

/**
 * The first column holds the keys. `memory` keeps the place that was scrolled to, `explain` is given
 * the column and the row of a click, and a row with one of the `failures` shows that instead.
 */
export function table(columns, memory, explain, failures = []) {
  const [keys, ...others] = columns;
  const cell = (column, k) => element("td", {}, column.texts[k] && figure(column.texts[k], () => explain(column, k)));
  const row = (k) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, keys.texts[k]),
      failures[k]
        ? element("td.failure", { colSpan: Math.max(1, others.length) }, prose(failures[k]))
        : others.map((column) => cell(column, k)),
    );
  const body = element("tbody");
  const extend = (rows) => {
    for (let k = body.rows.length; k < Math.min(rows, keys.texts.length); k++) body.append(row(k));
    memory.rows = Math.max(rows, ROWS_AT_A_TIME);
  };
  const headings = columns.map((column) => element("th", { scope: "col", title: column.doc }, wrappable(column.name)));
  const box = element("div.table.card", {}, element("table", {}, element("thead", {}, element("tr", {}, headings)), body));
  box.style.setProperty("--columns", columns.length + (failures.some(Boolean) ? 2 : 0));
  extend(memory.rows ?? ROWS_AT_A_TIME);
  box.onscroll = () => {
    memory.place = [box.scrollLeft, box.scrollTop];
    if (box.scrollTop + 2 * box.clientHeight > box.scrollHeight) extend(body.rows.length + ROWS_AT_A_TIME);
  };
  queueMicrotask(() => memory.place && box.scrollTo(...memory.place));
  return box;
}
