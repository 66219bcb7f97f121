// Unfolds a figure into the values behind it, one level at each click.
import { byId, count, element, fill, formatted, prose } from "./dom.js";
import { problemBox } from "./problems.js";
import { call, View } from "./server.js";

const DIGITS = 10;
const PARTS_AT_FIRST = 15;

export class Explainer {
  #subject;
  #variant;

  /** The paths of the parts that are unfolded, which stay so as the inputs change. */
  #open = new Set();

  constructor(policy) {
    this.policy = policy;
    this.view = new View(byId("explain"), (step, content, sent) =>
      fill(
        content,
        this.#variant.caption && element("p.hint", {}, this.#variant.caption),
        element("div.step.root", {}, element("div.line", {}, this.#line(step)), this.#working(step, sent, [])),
      ),
    );
    byId("close").onclick = () => this.close();
    addEventListener("keydown", (event) => event.key === "Escape" && this.close());
  }

  /** `subject` names an output and any step, or a formula. `variant.inputs` replace the form's. */
  show(subject, variant = {}) {
    this.#subject = subject;
    this.#variant = variant;
    this.#open.clear();
    this.view.clear();
    this.view.section.hidden = false;
    this.update();
  }

  close() {
    this.#subject = undefined;
    this.view.clear();
    this.view.section.hidden = true;
  }

  update() {
    if (!this.#subject) return;
    const inputs = { ...this.policy.inputs, ...this.#variant.inputs };
    const [varied] = Object.keys(this.#variant.inputs ?? {});
    this.view.update("explain", { ...this.policy, ...this.#subject, inputs, varied });
  }

  #line({ name, value, type }) {
    const shown = typeof value !== "string" || !/^<.*>$/.test(value) || type === "text";
    return [
      element("code.name", {}, name),
      element("span.value", { title: String(value) }, shown ? formatted(value, type, DIGITS) : type),
    ];
  }

  #working(step, request, path) {
    const parts = element("div.parts");
    const more = element("button.link");
    const extend = () => {
      const from = parts.children.length;
      const next = step.parts.slice(from, 2 * from + PARTS_AT_FIRST);
      parts.append(...next.map((part, k) => this.#part(part, request, [...path, from + k])));
      more.hidden = parts.children.length === step.parts.length;
      more.textContent = `Show more of the ${count(step.parts.length, "part")}`;
    };
    more.onclick = extend;
    extend();
    const formulas = [step.formula, step.with_values].filter((text) => text && text !== step.name);
    return element(
      "div.working",
      {},
      formulas.map((text) => element("p.formula", {}, text)),
      (step.note || step.source) && element("p.hint", {}, prose([step.note, step.source].filter(Boolean).join(" · "))),
      parts,
      more,
    );
  }

  #part(step, request, path) {
    const summary = element("summary.line", {}, this.#line(step));
    const details = element(step.closed ? "details.step" : "details.step.leaf", {}, summary);
    details.ontoggle = async () => {
      this.#open[details.open ? "add" : "delete"](path.join());
      if (!details.open || details.children.length > 1) return;
      const holder = details.appendChild(element("div", { ariaBusy: "true" }));
      const whole = step.closed ? await call("explain", { ...request, path }) : step;
      holder.replaceWith(...(whole.problems?.map(problemBox) ?? [this.#working(whole, request, path)]));
    };
    details.open = this.#open.has(path.join());
    return details;
  }
}
