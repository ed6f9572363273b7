// Making and marking elements. Text always goes in as text, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children.flat(Infinity).filter(Boolean));
  return made;
}

export function grouped(items, titleOf) {
  const titles = [...new Set(items.map(titleOf))];
  return titles.map((title) => [title, items.filter((item) => titleOf(item) === title)]);
}

// `kind` is working, pass, warn, fail or nothing.
export function say(id, text = "", kind = "") {
  Object.assign(byId(id), { textContent: text, className: kind });
}

// What answers an earlier edit stays in place, faded, so that the page does not jump.
export function markStale(id, stale) {
  byId(id).classList.toggle("stale", stale);
  byId(id).inert = stale;
}

export function download(name, blob) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// For this tab, so that a reload loses nothing. A browser may forbid it.
export function remember(name, value) {
  try {
    sessionStorage.setItem(name, JSON.stringify(value));
  } catch {}
}

export function recall(name) {
  try {
    return JSON.parse(sessionStorage.getItem(name));
  } catch {
    return null;
  }
}
