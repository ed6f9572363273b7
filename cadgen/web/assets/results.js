// The verdict, the figures and the checks of one answer.

import { byId, element, grouped } from "./dom.js";

const OPEN_GROUPS = 2; // of the figures
const FIRST_FAILURES = 2; // shown above them
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const having = (answer, status) => answer.checks.filter((check) => check.status === status);

export function verdictOf(answer) {
  const [failed, warned] = [having(answer, "fail").length, having(answer, "warn").length];
  const total = counted(answer.checks.length, "check");
  const warnings = warned ? `, ${counted(warned, "warning")}` : "";
  const text = (failed ? `Fails ${failed} of ${total}` : `Passes ${total}`) + warnings;
  return { text, status: failed ? "fail" : warned ? "warn" : "pass" };
}

export function showAnswer(answer) {
  const groups = grouped(answer.figures, (figure) => figure.group);
  const figureGroup = ([title, figures], place) => {
    const tiles = element("dl", {}, figures.map(tile));
    return place < OPEN_GROUPS ? [element("h3", {}, title), tiles] : fold(title, tiles);
  };
  const notes = answer.notes.map((note) => element("li", {}, note));
  const failed = having(answer, "fail");
  const rest = failed.length > FIRST_FAILURES && element("a", { href: "#checks" }, `All ${failed.length} that fail`);
  const conversions = answer.conversions.map((text) => element("p", { className: "hint" }, text));
  fill("figure-list", checkList(failed.slice(0, FIRST_FAILURES)), rest, conversions, groups.map(figureGroup));
  fill(
    "check-list",
    checkList([...failed, ...having(answer, "warn")]),
    fold("Checks that pass", checkList(having(answer, "pass"))),
    notes.length > 0 && fold("Cautions, and what sizing adjusted", element("ul", { className: "notes" }, notes), true),
  );
}

function tile({ label, text, unit }) {
  const className = /[a-z]{3}/i.test(text) ? "words" : "";
  const value = element("dd", { className }, text, unit && element("small", {}, unit === "°" ? unit : ` ${unit}`));
  return element("div", {}, element("dt", {}, label), value);
}

function checkList(checks) {
  const item = ({ status, message }) => element("li", { className: status }, element("b", {}, status), message);
  return checks.length > 0 && element("ul", { className: "checks" }, checks.map(item));
}

// It stays open or shut from one answer to the next.
function fold(title, content, open = false) {
  const before = [...document.querySelectorAll("main summary")].find((each) => each.textContent === title);
  return element("details", { open: before?.parentElement.open ?? open }, element("summary", {}, title), content);
}

function fill(id, ...children) {
  byId(id).replaceChildren(element("div", {}, children));
}
