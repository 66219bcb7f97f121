// Errors and warnings, each at its line.
import { element, prose } from "./dom.js";

export const place = (problem) => problem.file && `${problem.file}, line ${problem.line}`;

function excerpt({ line, before, marked, after }) {
  const lines = `${before}${marked}${after}`.split("\n").map((_, k) => line + k);
  return element(
    "div.excerpt",
    {},
    element("pre.numbers", {}, lines.join("\n")),
    element("pre", {}, before, element("mark", {}, marked || " "), after),
  );
}

export function problemBox(problem) {
  return element(
    problem.warning ? "div.problem.warning" : "div.problem",
    {},
    element(
      "p",
      {},
      element("b", {}, problem.warning ? "Warning: " : "Error: "),
      prose(problem.message),
      element("span.place", {}, [problem.warning, place(problem)].filter(Boolean).join(" · ")),
    ),
    problem.excerpt && !problem.inputs?.length && excerpt(problem.excerpt),
    (problem.notes ?? []).map((note) =>
      element("p.help", {}, prose(note.message), element("span.place", {}, place(note))),
    ),
    problem.help && element("p.help", {}, "Help: ", prose(problem.help)),
  );
}
