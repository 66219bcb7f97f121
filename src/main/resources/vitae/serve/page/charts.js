// A small chart for each chosen column, since columns differ in their units and sizes.
import uPlot from "./uplot.js";
import { element, fill, formatted } from "./dom.js";

const HEIGHT = 180;
const CHOSEN_AT_FIRST = 4;
const MOST_MARKERS = 45;
const LINE = "#1f6aa5";
const AXIS = {
  stroke: "#5a6675",
  font: `11px ${getComputedStyle(document.body).fontFamily}`,
  grid: { stroke: "#edf0f4", width: 1 },
  ticks: { show: false },
};

/** The labels of an axis, in millions if its ticks are large. */
function labels(ticks, type) {
  const largest = Math.max(...ticks.map(Math.abs));
  const millions = largest >= 1e6 && largest < 1e12 && type !== "rate";
  return ticks.map((x) => (millions && x !== 0 ? `${formatted(x / 1e6, "number")}m` : formatted(x, type, 7)));
}

/** Keys that are not rising numbers, such as an enum's values, get a bar each. */
const isCategorical = (keys) => !keys.numbers?.every((x, k) => k === 0 || x > keys.numbers[k - 1]);

function options(keys, column, readout) {
  const bars = isCategorical(keys);
  const last = keys.texts.length - 1;
  const whole = bars || keys.numbers.every(Number.isInteger);
  const steps = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].flatMap((power) => [1, 2, 5].map((k) => k * 10 ** power));
  return {
    width: 300,
    height: HEIGHT,
    padding: [8, 18, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: { time: false, ...(bars && { range: [-0.5, last + 0.5] }) },
      y: {
        range: (_, low, high) =>
          Math.max(-low, high) < (column.type === "money" ? 0.005 : Number.MIN_VALUE)
            ? [0, 1]
            : uPlot.rangeNum(Math.min(0, low), Math.max(0, high), 0.05, true),
      },
    },
    axes: [
      {
        ...AXIS,
        size: 26,
        grid: { show: false },
        space: keys.type === "money" ? 70 : 44,
        ...(whole && { incrs: steps }),
        values: (_, ticks) => (bars ? ticks.map((k) => keys.texts[k] ?? "") : labels(ticks, keys.type)),
      },
      {
        ...AXIS,
        size: (_, texts) => 14 + 6.6 * Math.max(3, ...(texts ?? []).map((text) => text.length)),
        values: (_, ticks) => labels(ticks, column.type),
      },
    ],
    series: [
      {},
      {
        stroke: LINE,
        width: bars ? 1 : 2,
        fill: bars ? `${LINE}b0` : `${LINE}14`,
        fillTo: 0,
        pxAlign: false,
        points: { show: !bars && last < MOST_MARKERS, size: 5, fill: LINE },
        ...(bars && { paths: uPlot.paths.bars({ size: [0.6, 70] }) }),
      },
    ],
    hooks: {
      setCursor: [
        ({ cursor: { idx } }) => {
          readout.textContent =
            idx === null ? `by ${keys.name}` : `${keys.name} = ${keys.texts[idx]}: ${column.texts[idx] || "none"}`;
        },
      ],
    },
  };
}

/** A chart that fits its card, and frees itself once the card has left the page. */
function chart(keys, column, explain) {
  const readout = element("span", {}, `by ${keys.name}`);
  const holder = element("div.plot");
  const positions = isCategorical(keys) ? keys.texts.map((_, k) => k) : keys.numbers;
  const plot = new uPlot(options(keys, column, readout), [positions, column.numbers], holder);
  plot.over.onclick = () => {
    if (typeof column.numbers[plot.cursor.idx] === "number") explain(column, plot.cursor.idx);
  };
  const sizes = new ResizeObserver(() => {
    if (!holder.isConnected) {
      sizes.disconnect();
      plot.destroy();
    } else if (holder.clientWidth > 0) {
      plot.setSize({ width: holder.clientWidth, height: HEIGHT });
    }
  });
  sizes.observe(holder);
  return element("figure.card", {}, element("figcaption", { title: column.doc }, element("b", {}, column.name), readout), holder);
}

/** The first columns that vary. */
function firstChoice(columns) {
  const varying = columns.filter((column) => new Set(column.texts).size > 1);
  return (varying.length > 0 ? varying : columns).slice(0, CHOSEN_AT_FIRST).map((column) => column.name);
}

/**
 * Charts of some of the columns against `keys`, and buttons that choose them. `memory.chosen` keeps
 * the user's choice, and `explain` is given the column and the row of a click.
 */
export function charts(keys, columns, memory, explain) {
  const drawable = columns.filter((column) => column.numbers?.some((x) => x !== null));
  if (drawable.length === 0 || keys.texts.length < 2) return undefined;
  const box = element("div");
  const draw = () => {
    const chosen = memory.chosen ?? firstChoice(drawable);
    const toggle = (name) => {
      memory.chosen = chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name];
      draw();
    };
    const chip = ({ name, doc }) =>
      element("button", { ariaPressed: String(chosen.includes(name)), title: doc, onclick: () => toggle(name) }, name);
    const shown = drawable.filter((column) => chosen.includes(column.name));
    fill(
      box,
      (drawable.length > 1 || shown.length === 0) && element("div.chips", {}, drawable.map(chip)),
      element("div.charts", {}, shown.map((column) => chart(keys, column, explain))),
    );
  };
  draw();
  return box;
}
