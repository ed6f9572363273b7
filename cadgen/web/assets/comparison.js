// Kept designs side by side with the one in the form.

import { byId, element, grouped, recall, remember } from "./dom.js";
import { verdictOf } from "./results.js";

// A design is { template, entry, answer }; one that is kept also has a number.
export class Comparison {
  constructor(edit) {
    this.edit = edit;
    this.kept = recall("kept") ?? [];
    this.current = null;
    byId("only-differences").addEventListener("input", () => this.show());
  }

  // With `isStale`, the form has changed since. The column stays, so that the page does not jump.
  follow(design, isStale) {
    Object.assign(this, { current: design, isStale });
    this.show();
  }

  keep() {
    this.change([...this.kept, { ...this.current, number: (this.kept.at(-1)?.number ?? 0) + 1 }]);
    byId("comparison-table").focus();
  }

  get holdsCurrent() {
    const inputsOf = (design) => JSON.stringify([design.entry.mechanism, design.entry.texts]);
    return this.kept.some((design) => inputsOf(design) === inputsOf(this.current));
  }

  change(kept) {
    remember("kept", (this.kept = kept));
    this.show();
  }

  show() {
    const isNew = Boolean(this.current) && !this.holdsCurrent;
    byId("keep").disabled = !isNew || this.isStale;
    byId("comparison").hidden = byId("comparison-link").hidden = !this.kept.length;
    const designs = [...this.kept, ...(isNew ? [this.current] : [])];
    const onlyDifferences = byId("only-differences").checked && designs.length > 1;
    const rows = rowsOf(designs).filter((row) => !onlyDifferences || new Set(row.texts).size > 1);
    const head = element("tr", {}, element("td"), designs.map((design) => this.heading(design)));
    const bodies = grouped(rows, (row) => row.group).map(([title, members]) => body(title, members));
    const className = isNew && this.isStale ? "last-is-stale" : "";
    byId("comparison-table").replaceChildren(element("table", { className }, element("thead", {}, head), bodies));
  }

  heading(design) {
    const name = design.number ? `Design ${design.number}` : this.isStale ? "Before the edit" : "In the form";
    const button = (text, onclick) => element("button", { onclick, ariaLabel: `${text} ${name}` }, text);
    const remove = () => {
      this.change(this.kept.filter((each) => each !== design));
      byId(this.kept.length ? "comparison-table" : "keep").focus();
    };
    const buttons = design.number && [button("Edit", () => this.edit(design)), button("Remove", remove)];
    return element("th", { scope: "col" }, element("div", {}, name), buttons);
  }
}

function rowsOf(designs) {
  const rows = new Map();
  designs.forEach(({ entry, answer }, column) => {
    const cells = [
      ["Design", "Mechanism", entry.mechanism],
      ["Design", "Verdict", verdictOf(answer).text],
      ...answer.figures.map(({ group, label, text, unit }) => [group, label, `${text} ${unit}`.trim()]),
      ...Object.entries(answer.sized).map(([key, text]) => ["Inputs, as given or sized", key, text]),
    ];
    for (const [group, label, text] of cells) {
      const key = `${group}: ${label}`;
      if (!rows.has(key)) rows.set(key, { group, label, texts: designs.map(() => "–") });
      rows.get(key).texts[column] = text;
    }
  });
  return [...rows.values()];
}

function body(title, rows) {
  const cell = (text, _, texts) => element("td", {}, text === texts[0] ? text : element("mark", {}, text));
  const line = (row) => element("tr", {}, element("th", { scope: "row" }, row.label), row.texts.map(cell));
  const heading = element("th", { scope: "rowgroup", colSpan: rows[0].texts.length + 1 }, title);
  return element("tbody", {}, element("tr", {}, heading), rows.map(line));
}
