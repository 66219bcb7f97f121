// The inputs as a form. A field that has not been typed in shows its default, and follows it.
import { byId, element, fill, prose, wrappable } from "./dom.js";

const SLIDER_STEPS = 100;
const WHOLE = /^(age|years|months|integer)$/;

const number = (text) => Number(String(text).replace(/[\s,_'’%]/g, ""));

/** One for a count, and otherwise a power of ten that gives a hundred steps or more. */
function sliderStep(field) {
  const span = number(field.high) - number(field.low);
  return WHOLE.test(field.type) || !(span > 0) ? 1 : Number(`1e${Math.floor(Math.log10(span / SLIDER_STEPS))}`);
}

/** The row of one input. `change` is given the text that is typed, which is empty for the default. */
class Row {
  constructor(field, change) {
    const id = `input-${field.name}`;
    this.control = field.choices
      ? element("select", { id })
      : element("input", { id, type: field.kind === "DATE" ? "date" : "text", spellcheck: false, autocomplete: "off" });
    this.control.oninput = () => change(this.control.value);
    this.control.onblur = () => {
      this.show(this.field, this.typed);
      this.mark(this.problems);
    };
    this.slider = element("input", { type: "range", tabIndex: -1, ariaLabel: field.name });
    this.slider.oninput = () => {
      const value = Number(this.slider.value);
      this.control.value = value.toLocaleString("en", {
        useGrouping: field.type.startsWith("money"),
        maximumFractionDigits: 15,
      });
      change(this.control.value);
    };
    this.unit = element("span.unit");
    this.range = element("span");
    this.message = element("p.message");
    const reset = element("button.link", { onclick: () => change(""), title: "Back to the default" }, "reset");
    this.element = element(
      "div.field",
      {},
      element("label", { htmlFor: id }, wrappable(field.name)),
      element(`div.control${{ NUMBER: ".number", OBJECT: ".expression" }[field.kind] ?? ""}`, {}, this.control, this.unit),
      element("p.type", {}, element("span", {}, field.kind === "ENUM" ? "choice" : field.type, this.range), reset),
      this.slider,
      field.doc && element("p.doc", {}, prose(field.doc)),
      this.message,
    );
  }

  show(field, typed) {
    Object.assign(this, { field, typed });
    const text = typed ?? field.value ?? "";
    if (field.choices) {
      const choices = field.choices.includes(text) ? field.choices : [text, ...field.choices];
      if (JSON.stringify(choices) !== this.listed) {
        this.listed = JSON.stringify(choices);
        fill(this.control, choices.map((choice) => element("option", { value: choice }, choice)));
      }
    } else if (typed === undefined) {
      this.control.placeholder = text;
    }
    // A field that has just been emptied stays so, to be typed in.
    const emptied = !field.choices && this.control === document.activeElement && !this.control.value.trim();
    if (!emptied && this.control.value !== text) this.control.value = text;
    this.element.classList.toggle("set", typed !== undefined);
    this.unit.textContent = field.percent && /^\s*[+-]?[\d._]*\s*$/.test(this.control.value) ? "%" : "";
    const ranged = field.low !== undefined && field.high !== undefined;
    const sign = field.percent ? "%" : "";
    this.range.textContent = ranged ? `, ${field.low}${sign} to ${field.high}${sign}` : "";
    this.slider.hidden = !ranged || field.kind !== "NUMBER";
    if (!this.slider.hidden) {
      Object.assign(this.slider, { min: number(field.low), max: number(field.high), step: sliderStep(field) });
      if (!Number.isNaN(number(text))) this.slider.value = number(text);
    }
  }

  mark(problems) {
    this.problems = problems;
    const own = problems.find((problem) => problem.inputs?.includes(this.field.name));
    this.control.ariaInvalid = String(Boolean(own && !own.warning));
    this.message.classList.toggle("warning", Boolean(own?.warning));
    fill(this.message, own?.inputs.length === 1 && prose(own.message));
    if (this.control.validity.badInput && !own) fill(this.message, "The date is incomplete, so the default is used.");
  }
}

export class Form {
  #rows = new Map();
  #shape;

  /** `policy.inputs` holds what is typed; `changed` is called after each change to it. */
  constructor(policy, changed) {
    this.policy = policy;
    this.changed = changed;
    byId("reset").onclick = () => this.replace({});
  }

  replace(inputs) {
    this.policy.inputs = Object.assign(Object.create(null), inputs);
    this.#rows.forEach((row, name) => row.show(row.field, this.policy.inputs[name]));
    byId("reset").hidden = Object.keys(inputs).length === 0;
    this.changed();
  }

  /** Drops what was typed for an input that has gone, of which the results have warned. */
  #type(name, text) {
    const others = Object.entries(this.policy.inputs).filter(([other]) => other !== name && this.#rows.has(other));
    this.replace(Object.fromEntries(text.trim() ? [...others, [name, text]] : others));
  }

  clear() {
    this.#rows.clear();
    this.#shape = undefined;
    fill(byId("fields"));
  }

  show(fields, problems) {
    const shape = JSON.stringify(fields.map((f) => [f.name, f.type, f.doc, Boolean(f.choices)]));
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#rows = new Map(fields.map((f) => [f.name, new Row(f, (text) => this.#type(f.name, text))]));
      fill(byId("fields"), [...this.#rows.values()].map((row) => row.element));
      byId("inputs").hidden = fields.length === 0;
    }
    for (const field of fields) {
      const row = this.#rows.get(field.name);
      row.show(field, this.policy.inputs[field.name]);
      row.mark(problems);
    }
    byId("reset").hidden = Object.keys(this.policy.inputs).length === 0;
  }
}
