// What has changed in meaning since the last commit, and how far each change moves each figure.
import { count, element, figure, fill, formatted, prose, wrappable } from "./dom.js";

const STEPS_AT_FIRST = 6;
const MOST_CELLS = 20;

const signed = (value, type) => (value > 0 ? "+" : "") + formatted(value, type);

const moves = (figures) => figures.old !== figures.new || Object.values(figures.steps).some(Boolean);

function change({ kind, name, old, new: now, cells }, k) {
  return element(
    "div.change.card",
    {},
    element("p", {}, element("b", {}, `${k + 1}. ${name}`), element("span.place", {}, kind)),
    old && element("pre.removed", {}, old),
    now && element("pre.added", {}, now),
    cells.slice(0, MOST_CELLS).map((cell) => element("pre", {}, cell)),
    cells.length > MOST_CELLS && element("p.hint", {}, `and ${count(cells.length - MOST_CELLS, "more cell")}`),
  );
}

/** Every scalar, and the steps that move: all of them, or some evenly spaced in each series. */
function listed(outputs, all) {
  const byOutput = new Map();
  for (const [name, figures] of Object.entries(outputs)) {
    const [, output, step] = name.match(/^(.*)\((-?\d+)\)$/) ?? [name, name];
    const key = step ? `${output}()` : output;
    if (!step || moves(figures)) {
      if (!byOutput.has(key)) byOutput.set(key, []);
      byOutput.get(key).push({ name, figures, subject: { output, step } });
    }
  }
  const sample = (rows) =>
    Array.from({ length: STEPS_AT_FIRST }, (_, k) => rows[Math.round((k * (rows.length - 1)) / (STEPS_AT_FIRST - 1))]);
  return [...byOutput.values()].flatMap((rows) => (all || rows.length <= STEPS_AT_FIRST ? rows : sample(rows)));
}

const table = (headings, rows) =>
  element(
    "div.table.named.card",
    {},
    element(
      "table",
      {},
      element("thead", {}, element("tr", {}, headings.map((text) => element("th", { scope: "col" }, wrappable(text))))),
      element("tbody", {}, rows),
    ),
  );

/** The movement under each change alone, for the figures in which the changes interact. */
function interactions(rows, types) {
  const interacting = rows.filter(({ figures }) => figures.interaction);
  if (interacting.length === 0) return null;
  const row = ({ name, figures: { alone, interaction, movement } }) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      [...Object.values(alone), interaction, movement].map((part) => element("td", {}, part ? signed(part, types[name]) : "")),
    );
  return element(
    "div.interactions",
    {},
    element("h2", {}, "Each change made alone"),
    table(["", ...Object.keys(interacting[0].figures.alone), "interaction", "movement"], interacting.map(row)),
    element("p.hint", {}, "Each change is made alone to the committed version. What is left is their interaction."),
  );
}

function movements({ diff, types }, all, explain) {
  const causes = Object.keys(Object.values(diff.outputs)[0]?.steps ?? {});
  const shares = causes.length > 1 ? causes : [];
  const headings = ["", "committed", "now", "movement", "%", ...shares];
  const row = ({ name, figures: { old, new: now, movement, steps }, subject }) => {
    const type = types[name];
    const share = movement && Math.abs(old) > 1e-9 ? (100 * movement) / Math.abs(old) : 0;
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      element("td", {}, formatted(old, type)),
      element("td", {}, now !== null && figure(formatted(now, type), () => explain(subject))),
      element("td.movement", {}, movement ? signed(movement, type) : ""),
      element("td", {}, share ? `${share > 0 ? "+" : ""}${share.toFixed(2)}%` : ""),
      shares.map((cause) => element("td", {}, steps[cause] ? signed(steps[cause], type) : "")),
    );
  };
  const rows = listed(diff.outputs, all);
  const hidden = listed(diff.outputs, true).length - rows.length;
  const showAll = () => box.replaceWith(movements({ diff, types }, true, explain));
  const box = element(
    "div",
    {},
    element("h2", {}, causes.length > 0 ? "Movement in this policy" : "No figure of this policy moves"),
    table(headings, rows.map(row)),
    shares.length > 0 && element("p.hint", {}, "The changes are made in turn, so their parts add up to the movement."),
    interactions(rows, types),
    hidden > 0 && element("button.link", { onclick: showAll }, `Show ${count(hidden, "more step")} that move`),
  );
  return box;
}

export function showChanges(answer, content, explain) {
  const { commit, diff, notes } = answer;
  const same = diff?.changes.length === 0 && !Object.values(diff.outputs).some(moves);
  fill(
    content,
    diff && element("h2", {}, same ? "No change in meaning since commit " : "Changed since commit ", element("code", {}, commit)),
    notes.map((note) => element("p.hint", {}, prose(note))),
    diff && !same && [diff.changes.map(change), movements(answer, false, explain)],
  );
}
