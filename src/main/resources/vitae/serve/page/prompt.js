// The REPL. Its settings are the form's; its definitions are kept here, and apply only here.
import { byId, element, figure, fill } from "./dom.js";
import { problemBox } from "./problems.js";
import { call } from "./server.js";

export class Prompt {
  #entry = byId("entry");
  #definitions = [];
  #history = [];
  #recalled = 0;

  /** Entries are answered in order, since each may use what the one before it defined. */
  #queue = Promise.resolve();

  /** Counts the products that have been shown, so that an answer for an earlier one is dropped. */
  #session = 0;

  /** The version of the files, and all that the latest answers rest on. */
  #version;
  #basis;

  /** `setInputs` is given the fields of the form when an entry has changed them. */
  constructor(policy, setInputs) {
    this.policy = policy;
    this.setInputs = setInputs;
    this.#entry.onkeydown = (event) => this.#press(event);
    this.#entry.oninput = () => this.#write(this.#entry.value);
  }

  clear() {
    this.#session++;
    this.#define([]);
    fill(byId("transcript"));
  }

  /** Once the files, the form or the definitions change, earlier answers fade and do not unfold. */
  follow(version = this.#version) {
    const basis = JSON.stringify([version, Object.entries(this.policy.inputs).sort(), this.#definitions]);
    this.#version = version;
    if (basis === this.#basis) return;
    this.#basis = basis;
    for (const record of byId("transcript").children) record.classList.add("earlier");
    for (const button of byId("transcript").querySelectorAll(".figure")) button.replaceWith(button.textContent);
  }

  focus() {
    this.#entry.focus();
  }

  #write(text) {
    if (this.#entry.value !== text) this.#entry.value = text;
    this.#entry.rows = text.split("\n").length;
  }

  #define(definitions) {
    this.#definitions = definitions;
    fill(
      byId("definitions"),
      definitions.length > 0 && [
        "Defined at this prompt only, until :reset:",
        definitions.map((text) => element("pre", {}, text)),
      ],
    );
  }

  #press(event) {
    const text = this.#entry.value;
    const back = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.key === "Enter" && !event.shiftKey) {
      event.preventDefault();
      this.#write("");
      if (text.trim()) this.#enter(text);
    } else if (back && (!text.includes("\n") || text === this.#history[this.#recalled])) {
      event.preventDefault();
      this.#recalled = Math.max(0, Math.min(this.#history.length, this.#recalled + back));
      this.#write(this.#history[this.#recalled] ?? "");
    }
  }

  #enter(entry) {
    const session = this.#session;
    this.#queue = this.#queue.then(() => this.#send(entry, session));
  }

  /** The value of an expression explains itself when it is clicked. */
  #output(entry, output) {
    const explain = () => this.#enter(`:explain ${entry.replace(/^\s*=/, "")} --depth 2`);
    return /^-?[\d.e-]+\n$/.test(output) ? figure(output.trim(), explain) : output;
  }

  async #send(entry, session) {
    if (session !== this.#session) return;
    const before = this.policy.inputs;
    const record = element("div", { ariaBusy: "true" }, element("pre.typed", {}, entry));
    byId("transcript").append(record);
    const answer = await call("prompt", { ...this.policy, definitions: this.#definitions, entry });
    if (session !== this.#session) return;
    if (answer.unfinished) {
      record.remove();
      this.#write(`${entry}\n${this.#entry.value}`);
      return;
    }
    this.#recalled = this.#history.push(entry);
    record.ariaBusy = "false";
    fill(
      record,
      record.firstChild,
      answer.messages && element("pre.messages", {}, answer.messages),
      answer.output && element("pre", {}, record.matches(".earlier") ? answer.output : this.#output(entry, answer.output)),
      answer.problems?.map(problemBox),
    );
    this.#entry.scrollIntoView({ block: "nearest" });
    if (answer.problems) return;
    this.#define(answer.definitions);
    this.follow();
    // What was typed in the form meanwhile is the later word.
    if (this.policy.inputs === before) this.setInputs(answer.settings);
  }
}
