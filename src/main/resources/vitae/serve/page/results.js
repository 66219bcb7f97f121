// The outputs of the form's policy.
import { charts } from "./charts.js";
import { count, element, figure, fill, wrappable } from "./dom.js";
import { table } from "./table.js";

/** `memory` keeps what the user has chosen in each table, by its timeline. */
export function showResults({ values, tables }, content, memory, explain) {
  const tile = ({ name, doc, texts }) =>
    element(
      "div.tile.card",
      {},
      element("span", { title: doc }, wrappable(name)),
      figure(texts[0] || '""', () => explain({ output: name })),
    );
  const timeline = ({ columns, steps }) => {
    const [keys, ...series] = columns;
    if (steps === 0) return element("p.hint", {}, `The timeline ${keys.name} has no steps in this policy.`);
    if (!memory.has(keys.name)) memory.set(keys.name, {});
    const explainStep = (column, row) => explain({ output: column.name, step: keys.numbers[row] });
    return [
      element("h2", {}, "By ", element("code", {}, keys.name), keys.type !== "number" && `, in ${keys.type}`),
      steps > keys.texts.length &&
        element("p.hint", {}, `The first ${count(keys.texts.length, "step")} of ${steps.toLocaleString("en")}; vitae run gives them all.`),
      charts(keys, series, memory.get(keys.name), explainStep),
      table(columns, memory.get(keys.name), explainStep),
    ];
  };
  // A tile is wide enough that no number is broken over two lines.
  const digits = values.filter(({ numbers }) => numbers).map(({ texts }) => texts[0].length);
  content.style.setProperty("--digits", Math.max(0, ...digits));
  fill(
    content,
    values.length > 0 && element("div.tiles", {}, values.map(tile)),
    tables.map(timeline),
    element("p.hint", {}, values.length + tables.length > 0 ? "Click any figure to see how it is worked out." : "There are no outputs."),
  );
}
