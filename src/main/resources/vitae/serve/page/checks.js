// The tests of the file. Its warnings stand above them.
import { count, element, fill, prose } from "./dom.js";
import { place } from "./problems.js";

export const failures = (tests) => tests.filter((test) => test.failures.length > 0).length;

const failure = (problem) =>
  element(
    "div.problem",
    {},
    element("span.place", {}, place(problem)),
    element("pre", {}, problem.excerpt.marked),
    element("p.help", {}, prose(problem.message)),
  );

function outcome(test) {
  const passed = test.failures.length === 0;
  return element(
    "div.test",
    {},
    element(
      "p",
      {},
      element(passed ? "span.badge.good" : "span.badge.bad", {}, passed ? "passed" : "failed"),
      test.title,
      element("span.place", {}, `${count(test.figures, "figure")} · line ${test.line}`),
    ),
    test.failures.map(failure),
  );
}

export function showChecks({ tests, warnings }, content) {
  const failed = failures(tests);
  const verdict = tests.length === 0 ? "No tests" : `${tests.length - failed} passed, ${failed} failed`;
  fill(
    content,
    element("h2", {}, `${verdict}${warnings.length === 0 ? "; no warnings" : ""}`),
    tests.length > 0 && element("div.card", {}, tests.map(outcome)),
    element("p.hint", {}, "A test makes its own policies, so the form does not affect it."),
  );
}
