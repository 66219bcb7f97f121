// The workbench: follows the folder, and keeps each view in step with the product and the form.
import { showChanges } from "./changes.js";
import { failures, showChecks } from "./checks.js";
import { byId, count, element, fill, prose } from "./dom.js";
import { Explainer } from "./explain.js";
import { Form } from "./form.js";
import { showFormulas } from "./formulas.js";
import { problemBox } from "./problems.js";
import { Prompt } from "./prompt.js";
import { showResults } from "./results.js";
import { call, View } from "./server.js";
import { Sweep } from "./sweep.js";

const POLL_MILLISECONDS = 600;
const SLOW_POLL_MILLISECONDS = 1000;
const MOST_ERRORS = 5;

/** What every call names: the file, its product unless it has none, and what is typed in the form. */
const policy = { file: undefined, product: undefined, inputs: Object.create(null) };

/** What was typed for each product that has been shown. */
const typedBefore = new Map();
const tableMemory = new Map();
let folder = { files: [] };
let shownKey;
let tab = "results";
let changesCounted = false;

const explainer = new Explainer(policy);
const explain = (subject, variant) => explainer.show(subject, variant);
const form = new Form(policy, recalculate);
const sweep = new Sweep(policy, explain);
const replPrompt = new Prompt(policy, (inputs) => form.replace(inputs));
const results = new View(byId("results"), (answer, content) => showResults(answer, content, tableMemory, explain));
const formulas = new View(byId("formulas"), (answer, content) => showFormulas(answer, content, explain));
const changes = new View(byId("changes"), (answer, content) => showChanges(answer, content, explain));
const checks = new View(byId("checks"), showChecks);

function badge(id, text, style = "") {
  Object.assign(byId(id), { textContent: text, className: `badge ${style}` });
}

async function updateChanges() {
  changesCounted = true;
  const answer = await changes.update("changes", policy);
  if (!answer) return;
  changesCounted = !answer.problems;
  badge("changes-badge", answer.diff?.changes.length || "", "notable");
}

async function updateChecks() {
  const answer = await checks.update("checks", { ...policy, inputs: {} });
  if (!answer) return;
  const { tests = [], warnings = [], problems } = answer;
  if (problems) badge("checks-badge", "not run", "bad");
  else if (warnings.some(({ warning }) => !warning)) badge("checks-badge", "error", "bad");
  else if (failures(tests) > 0) badge("checks-badge", `${failures(tests)} failed`, "bad");
  else if (warnings.length > 0) badge("checks-badge", count(warnings.length, "warning"), "notable");
  else badge("checks-badge", tests.length > 0 ? `${tests.length} passed` : "", "good");
}

function updateTab() {
  if (tab === "sweep") sweep.update();
  if (tab === "formulas") formulas.update("formulas", policy);
  if (tab === "changes") updateChanges();
}

async function recalculate() {
  explainer.update();
  replPrompt.follow(folder.version);
  // The open tab is updated after the results, and must not look current meanwhile.
  ({ sweep: sweep.view, formulas, changes })[tab]?.expire();
  const answer = await results.update("results", policy);
  if (!answer) return;
  if (answer.fields) {
    fill(byId("doc"), prose(answer.doc));
    form.show(answer.fields, [...answer.problems, ...answer.warnings]);
    sweep.offer(answer);
  }
  updateTab();
  if (tab !== "changes" && !changesCounted && answer.problems.length === 0) updateChanges();
}

function showTab(name) {
  tab = name;
  for (const button of document.querySelectorAll("[role=tab]")) {
    button.ariaSelected = String(button.dataset.view === name);
    byId(button.dataset.view).hidden = button.dataset.view !== name;
  }
  if (name === "prompt") replPrompt.focus();
}

/** A file with no product stands for itself. */
const entries = (file) =>
  (file.products.length > 0 ? file.products : [undefined]).map((product) => ({
    file,
    product,
    key: product ? `${file.name}:${product}` : file.name,
  }));

const address = (key) => `#show=${encodeURIComponent(key).replaceAll("%2F", "/").replaceAll("%3A", ":")}`;

/** The entry that the address names, or else the last of its file, or of the first with a product. */
function chosenEntry() {
  const key = new URLSearchParams(location.hash.slice(1)).get("show") ?? "";
  const file =
    folder.files.find(({ name }) => key === name || key.startsWith(`${name}:`)) ??
    folder.files.find(({ products }) => products.length > 0) ??
    folder.files[0];
  return file && (entries(file).find((entry) => entry.key === key) ?? entries(file).at(-1));
}

function listProducts() {
  const option = ({ key, product }) => element("option", { value: key }, product ?? "(no product)");
  const group = (file) =>
    element("optgroup", { label: file.name + (file.errors.length > 0 ? " (has errors)" : "") }, entries(file).map(option));
  fill(byId("products"), folder.files.map(group));
}

function notify(heading, problems = []) {
  document.body.classList.toggle("old", Boolean(heading));
  fill(
    byId("notices"),
    heading && element("p.headline", {}, heading),
    problems.slice(0, MOST_ERRORS).map(problemBox),
    problems.length > MOST_ERRORS && element("p", {}, `and ${count(problems.length - MOST_ERRORS, "more error")}`),
  );
}

function switchTo({ file, product, key }) {
  typedBefore.set(shownKey, policy.inputs);
  shownKey = key;
  Object.assign(policy, { file: file.name, product, inputs: typedBefore.get(key) ?? Object.create(null) });
  [results, formulas, changes, checks, form, sweep, replPrompt, tableMemory].forEach((part) => part.clear());
  explainer.close();
  fill(byId("doc"));
  byId("name").textContent = product ?? file.name;
  byId("file").textContent = file.name;
  document.title = `${product ?? file.name} · Vitae`;
  // An address whose file is absent is kept, so that the page returns to it when the file does.
  if (!location.hash) history.replaceState(null, "", address(key));
}

async function refresh() {
  const entry = chosenEntry();
  byId("products").hidden = !entry;
  byId("bench").hidden = !entry?.file.usable;
  if (!entry) {
    notify(`There is no .vitae file in ${folder.name}. One that is saved there will appear here.`);
    return;
  }
  if (entry.key !== shownKey) switchTo(entry);
  byId("products").value = entry.key;
  const { name, errors, usable } = entry.file;
  const kept = usable ? " The figures below are old: they are from the last version without errors." : "";
  notify(errors.length > 0 && `${name} has ${count(errors.length, "error")}.${kept}`, errors);
  if (!usable) return;
  changesCounted = false;
  badge("changes-badge", "");
  badge("checks-badge", "");
  checks.expire();
  await recalculate();
  updateChecks();
}

async function poll() {
  const slow = setTimeout(() => {
    byId("status").textContent = "Checking the files…";
    document.body.classList.add("checking");
  }, SLOW_POLL_MILLISECONDS);
  const answer = await call("folder");
  clearTimeout(slow);
  document.body.classList.remove("checking");
  byId("status").textContent = answer.problems ? "Not connected" : ["Watching", answer.name, ...answer.options].join(" ");
  byId("status").classList.toggle("live", !answer.problems);
  if (answer.problems) {
    folder.version = undefined;
    notify("The page cannot follow the files, so any figures below are old.", answer.problems);
  } else if (answer.version !== folder.version) {
    folder = answer;
    listProducts();
    refresh();
  }
  setTimeout(poll, POLL_MILLISECONDS);
}

for (const button of document.querySelectorAll("[role=tab]")) {
  button.onclick = () => {
    showTab(button.dataset.view);
    updateTab();
  };
}
byId("products").onchange = (event) => (location.hash = address(event.target.value));
addEventListener("hashchange", refresh);
showTab(tab);
poll();
