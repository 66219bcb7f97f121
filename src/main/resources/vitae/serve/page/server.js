// Calls to the server, and the views that follow their answers.
import { fill } from "./dom.js";
import { problemBox } from "./problems.js";

/** How long a call waits for the one before it, so that typing does not queue up work. */
const PATIENCE_MILLISECONDS = 800;

/** The answer, or `{problems}` if there is none. */
export async function call(name, body = {}) {
  try {
    return await (await fetch(`page/${name}`, { method: "POST", body: JSON.stringify(body) })).json();
  } catch {
    return {
      problems: [{ message: "the workbench does not answer", help: "start `vitae serve` again" }],
    };
  }
}

/** A part of the page that shows the answer to its latest request, and never to an earlier one. */
export class View {
  #requests = 0;
  #running = Promise.resolve();

  /** `render` is given each answer that has no problems, and the element to fill. */
  constructor(section, render) {
    this.section = section;
    this.render = render;
    this.content = section.querySelector(".content");
    this.problems = section.querySelector(".problems");
  }

  /** Gives the answer once it is shown, or nothing if a later request has overtaken it. */
  async update(name, body) {
    const request = ++this.#requests;
    const sent = structuredClone(body);
    this.section.ariaBusy = "true";
    await Promise.race([this.#running, new Promise((go) => setTimeout(go, PATIENCE_MILLISECONDS))]);
    if (request !== this.#requests) return undefined;
    const running = (this.#running = call(name, sent));
    const answer = await running;
    if (request !== this.#requests) return undefined;
    this.section.ariaBusy = "false";
    const failed = answer.problems?.length > 0;
    fill(this.problems, (failed ? answer.problems : (answer.warnings ?? [])).map(problemBox));
    this.section.classList.toggle("old", failed);
    this.content.inert = failed;
    if (!failed) this.render(answer, this.content, sent);
    return answer;
  }

  /** Fades it until its next update, and drops any answer that is on its way. */
  expire() {
    this.#requests++;
    this.section.ariaBusy = "true";
  }

  /** Empties it, and drops any answer that is on its way. */
  clear() {
    this.#requests++;
    this.section.ariaBusy = "false";
    fill(this.problems);
    fill(this.content);
  }
}
