// The race picture and the moving model, which follow the figures.

import { byId, element, markStale, say } from "./dom.js";
import { ask } from "./server.js";

export function awaitPictures() {
  markStale("race-picture", true);
  say("race-state", "Drawing…", "working");
  awaitModel();
}

export function awaitModel() {
  markStale("model-frames", true);
  say("model-state", "Building…", "working");
}

export async function showRace(entry, signal) {
  const link = byId("race-picture");
  try {
    const picture = await ask("/race", entry, "blob", signal);
    if (!picture) return;
    URL.revokeObjectURL(link.href);
    link.href = link.firstElementChild.src = URL.createObjectURL(picture);
    link.hidden = false;
    markStale("race-picture", false);
    say("race-state");
  } catch (refusal) {
    say("race-state", refusal.message, "fail");
  }
}

// The new frame loads unseen, and takes over the view of the old one.
export async function showModel(entry, signal) {
  try {
    const page = await ask("/model", entry, "text", signal);
    if (!page) return;
    const frames = byId("model-frames");
    const frame = element("iframe", { title: "The moving model", className: "loading", srcdoc: page });
    frame.dataset.mechanism = entry.mechanism;
    const loaded = new Promise((resolve) => (frame.onload = resolve));
    frames.append(frame);
    await loaded;
    if (signal.aborted) return frame.remove();
    const old = frames.querySelector("iframe:not(.loading)");
    frame.contentWindow.showView(old?.dataset.mechanism === entry.mechanism ? old.contentWindow.currentView() : null);
    old?.remove();
    frame.className = "";
    markStale("model-frames", false);
    say("model-state");
  } catch (refusal) {
    say("model-state", refusal.message, "fail");
  }
}
