// The outputs as one input varies, with the others as they are in the form.
import { charts } from "./charts.js";
import { byId, element, fill } from "./dom.js";
import { View } from "./server.js";
import { table } from "./table.js";

export class Sweep {
  #input = byId("sweep-input");
  #values = byId("sweep-values");
  #step = byId("sweep-step");
  #fields = [];
  #memory = {};

  constructor(policy, explain) {
    this.policy = policy;
    this.view = new View(byId("sweep"), (answer, content, sent) => this.#show(answer, content, sent, explain));
    this.#values.oninput = this.#step.oninput = () => this.update();
    this.#input.onchange = () => {
      this.#suggest();
      this.update();
    };
  }

  clear() {
    this.#fields = [];
    this.#memory = {};
    this.#step.value = "";
    fill(this.#input);
    this.view.clear();
  }

  #suggest() {
    this.#values.value = this.#fields.find((field) => field.name === this.#input.value)?.sweep ?? "";
  }

  /** Offers the inputs of the form. A product with only series starts at a step in their middle. */
  offer({ fields, values, tables, problems }) {
    const names = (list) => list.map((field) => field.name).join();
    const same = names(fields) === names(this.#fields);
    this.#fields = fields;
    if (problems.length === 0) byId("sweep-at").hidden = tables.length === 0;
    if (same) return;
    const chosen = this.#input.value;
    fill(this.#input, fields.map(({ name }) => element("option", { value: name, selected: name === chosen }, name)));
    if (this.#input.value !== chosen) this.#suggest();
    const steps = tables[0]?.columns[0].numbers ?? [];
    if (values.length === 0 && steps.length > 0) this.#step.value = steps[Math.floor(steps.length / 2)];
  }

  update() {
    if (this.#fields.length === 0) {
      this.view.clear();
      fill(this.view.content, element("p.hint", {}, "There are no inputs to vary."));
      return;
    }
    const step = this.#step.value === "" ? undefined : this.#step.value;
    this.view.update("sweep", { ...this.policy, input: this.#input.value, values: this.#values.value, step });
  }

  #show({ settings, columns, scalars, failures }, content, sent, explain) {
    const [keys, ...outputs] = columns;
    const shown = outputs.map((column, k) => ({
      ...column,
      subject: { output: column.name, step: k < scalars ? undefined : sent.step },
      name: k < scalars ? column.name : `${column.name}(${sent.step})`,
    }));
    const explainRow = (column, row) =>
      explain(column.subject, { inputs: { [keys.name]: settings[row] }, caption: `With ${keys.name} = ${keys.texts[row]}` });
    fill(
      content,
      charts(keys, shown, this.#memory, explainRow),
      table([keys, ...shown], this.#memory, explainRow, failures),
    );
  }
}
