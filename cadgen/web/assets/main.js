// Starts the page, and has every edit answered.

import { Comparison } from "./comparison.js";
import { byId, download, markStale, recall, remember, say } from "./dom.js";
import { countSetInputs, findInputs, showFault, showForm, showSized, typedTexts } from "./form.js";
import { awaitModel, awaitPictures, showModel, showRace } from "./pictures.js";
import { showAnswer, verdictOf } from "./results.js";
import { ask, pause } from "./server.js";

const TYPING_MS = 150;
const SETTLING_MS = 250; // after the figures, before a build that the next key would cancel

const { templates, materials } = await (await fetch("/forms")).json();
const comparison = new Comparison((design) => open(design.template, design.entry.texts));
let answered = null; // the last design that got an answer: { template, entry, answer }
let isStale = true;
let [sizing, building, zipping] = [null, null, null]; // an AbortController for each kind of work

const mayBuild = () => !isStale && (answered.answer.passed || byId("force").checked);
const entryToBuild = () => ({ ...answered.entry, force: !answered.answer.passed });

function open(template, texts = templates[template].texts) {
  byId("template").value = template;
  byId("force").checked = false;
  showForm(templates[template], texts);
  update(0);
}

async function update(delayMs) {
  const [template, texts] = [byId("template").value, typedTexts()];
  const entry = { mechanism: templates[template].mechanism, texts };
  sizing?.abort();
  building?.abort();
  const { signal } = (sizing = new AbortController());
  remember("form", { template, texts });
  countSetInputs();
  setStale(true);
  say("verdict", "Sizing…", "working");
  awaitPictures();
  try {
    const answer = (await pause(delayMs, signal)) && (await ask("/figures", entry, "json", signal));
    if (answer) accept({ template, entry, answer }, signal);
  } catch (refusal) {
    refuse(refusal);
  }
}

function accept(design, signal) {
  const { entry, answer } = (answered = design);
  const { text, status } = verdictOf(answer);
  say("verdict", text, status);
  byId("refusal").hidden = true;
  byId("forcing").hidden = answer.passed;
  byId("race").hidden = byId("race-link").hidden = !answer.hasRace;
  showFault(null);
  showSized(answer.sized);
  showAnswer(answer);
  setStale(false);
  if (answer.hasRace) showRace(entry, signal);
  build();
}

function refuse(refusal) {
  const label = showFault(refusal);
  say("verdict", label ? `Check the input: ${label}` : "No answer", "fail");
  Object.assign(byId("refusal"), { textContent: refusal.message, hidden: false });
  for (const id of ["race-state", "model-state"]) say(id, "Out of date");
  showSized({});
}

function setStale(stale) {
  isStale = stale;
  for (const id of ["figure-list", "check-list"]) markStale(id, stale);
  byId("inputs").classList.toggle("awaiting", stale);
  comparison.follow(answered, stale);
  enableDownloads();
}

function enableDownloads() {
  byId("save-design").disabled = isStale;
  byId("save-outputs").disabled = !(zipping || mayBuild());
  byId("save-outputs").textContent = zipping ? "Cancel the zip" : "All outputs (zip)";
}

async function build() {
  if (isStale) return;
  building?.abort();
  const { signal } = (building = new AbortController());
  awaitModel();
  enableDownloads();
  if (!mayBuild()) say("model-state", "Not built, as a check fails.");
  else if (await pause(SETTLING_MS, signal)) {
    showModel({ ...entryToBuild(), texts: answered.answer.resolved }, signal); // which spares a second search
  }
}

// Of the design as it is at the click. Later edits do not stop it.
async function saveOutputs() {
  if (zipping) return zipping.abort();
  const entry = entryToBuild();
  zipping = new AbortController();
  enableDownloads();
  say("outputs-state", "Writing every output of the design as it was at the click…", "working");
  try {
    const zip = await ask("/outputs", entry, "blob", zipping.signal);
    if (zip) download(`${entry.mechanism}.zip`, zip);
    say("outputs-state");
  } catch (refusal) {
    say("outputs-state", refusal.message, "fail");
  }
  zipping = null;
  enableDownloads();
}

function saveDesign() {
  download(`${answered.entry.mechanism}.toml`, new Blob([answered.answer.designFile], { type: "application/toml" }));
}

byId("template").append(...Object.keys(templates).map((name) => new Option(name)));
byId("materials").append(...materials.map((name) => new Option(name)));
byId("inputs").addEventListener("submit", (event) => event.preventDefault());
byId("inputs").addEventListener("input", ({ target }) => target.name && update(TYPING_MS));
byId("inputs").addEventListener("keydown", ({ key, target }) => key === "Enter" && target.name && update(0));
byId("template").addEventListener("input", ({ target }) => open(target.value));
byId("search").addEventListener("input", ({ target }) => findInputs(target.value));
byId("force").addEventListener("input", build);
byId("keep").addEventListener("click", () => comparison.keep());
byId("save-design").addEventListener("click", saveDesign);
byId("save-outputs").addEventListener("click", saveOutputs);

const before = recall("form");
if (before?.template in templates) open(before.template, before.texts);
else open(Object.keys(templates)[0]);
