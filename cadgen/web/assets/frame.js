// In the model's frame, after the viewer: fits the frame to it, and carries the view over from the model before.

const CARRIED_CONTROLS = ["speed", "explode", "section", "cutaway"];

new ResizeObserver(() => (frameElement.style.height = `${document.body.offsetHeight}px`)).observe(document.body);

function currentView() {
  if (!reportViewer) return null;
  const { yawDeg, pitchDeg, zoom } = reportViewer.orbit;
  return {
    camera: reportViewer.state.race ? {} : { yawDeg, pitchDeg, zoom },
    controls: CARRIED_CONTROLS.map((id) => ({ id, value: byId(id).value, checked: byId(id).checked })),
    hiddenParts: [...reportViewer.hiddenParts],
    isPlaying: byId("play").textContent !== "Play",
  };
}

function showView(view) {
  if (!reportViewer) return;
  if (view?.isPlaying ?? !matchMedia("(prefers-reduced-motion)").matches) byId("play").click();
  if (!view) return;
  for (const { id, ...state } of view.controls) Object.assign(byId(id), state).dispatchEvent(new Event("input"));
  for (const box of byId("part-boxes").querySelectorAll("input")) box.checked = !view.hiddenParts.includes(box.value);
  byId("part-boxes").dispatchEvent(new Event("input"));
  Object.assign(reportViewer.orbit, view.camera);
  reportViewer.redraw();
}
