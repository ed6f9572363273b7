// Connects the page's controls to the viewer, and starts it.

const byId = (id) => document.getElementById(id);
const onInput = (id, act) => byId(id).addEventListener("input", (event) => act(event.target));
const onClick = (id, act) => byId(id).addEventListener("click", act);
const signed = (number, decimals) => (Math.abs(number) < 0.05 ? 0 : number).toFixed(decimals).replace("-", "−");

function showAngle(viewer, angleDeg) {
  const { state, motion } = viewer;
  state.angleDeg = THREE.MathUtils.clamp(angleDeg, motion.firstDeg, motion.lastDeg);
  byId("angle").value = state.angleDeg;
  byId("angle-shown").value = `${signed(state.angleDeg, 1)}°`;
  if (state.race) {
    const crosses = state.race.crossesAt(state.angleDeg);
    byId("stretch").value = crosses ? "Roller on a crossing" : "Roller on intact flanks";
    byId("stretch").className = crosses ? "crossing" : "intact";
  }
  viewer.redraw();
}

function connectAngle(viewer) {
  const { state, motion } = viewer;
  let playing = null;
  const stop = () => {
    cancelAnimationFrame(playing);
    playing = null;
    byId("play").textContent = "Play";
  };
  const play = () => {
    let [travelDeg, thenMs] = [state.angleDeg - motion.firstDeg, null];
    const advance = (nowMs) => {
      const degPerSecond = byId("speed").value * Math.min(state.race ? 60 : 150, motion.spanDeg / 3);
      travelDeg += (degPerSecond * Math.min(nowMs - (thenMs ?? nowMs), 100)) / 1000;
      thenMs = nowMs;
      showAngle(viewer, motion.angleAfter(travelDeg));
      viewer.draw();
      playing = requestAnimationFrame(advance);
    };
    playing = requestAnimationFrame(advance);
    byId("play").textContent = "Pause";
  };
  const jump = (angleDeg) => {
    stop();
    showAngle(viewer, angleDeg);
  };
  onClick("play", () => (playing === null ? play() : stop()));
  onInput("angle", (slider) => jump(slider.valueAsNumber));
  onClick("crest", () => jump(state.race.nextCrest(state.angleDeg)));
  byId("angle").addEventListener("keydown", (event) => {
    const stepDeg = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!stepDeg) return;
    event.preventDefault();
    jump(state.angleDeg + stepDeg * (event.shiftKey ? 10 : 1));
  });
  Object.assign(byId("angle"), { min: motion.firstDeg, max: motion.lastDeg });
  if (motion.spanDeg < motion.cycleDeg - 1e-6) {
    byId("span-note").textContent = `${motion.spanDeg / 360} of the cycle's ${Math.round(motion.cycleDeg / 360)} turns`;
  }
  showAngle(viewer, motion.startDeg);
}

function connectSection(viewer, housed) {
  const state = viewer.state;
  const showOffset = (offsetMm) => {
    state.offsetMm = byId("offset").value = offsetMm;
    byId("offset-shown").value = state.axis ? `${signed(offsetMm, 1)} mm` : "";
    viewer.redraw();
  };
  const spanOffsets = () => {
    if (!state.axis) return;
    const { min, max } = viewer.bounds(state.explode).union(viewer.bounds(0));
    Object.assign(byId("offset"), { min: min[state.axis], max: max[state.axis] });
  };
  // Through the origin if that cuts what moves, else through its middle.
  const firstOffset = () => {
    const moving = viewer.pieces.filter((piece) => piece.moves);
    const { min, max } = viewer.bounds(0, moving.length ? moving : viewer.pieces);
    const [low, high] = [min[state.axis], max[state.axis]];
    return Math.min(-low, high) > 0.05 * (high - low) ? 0 : (low + high) / 2;
  };
  const chooseAxis = (axis) => {
    byId("section").value = axis;
    state.axis = axis in AXES ? axis : null;
    byId("offset").disabled = byId("cutaway").disabled = !state.axis;
    spanOffsets();
    showOffset(state.axis ? firstOffset() : 0);
  };
  onInput("section", (choice) => chooseAxis(choice.value));
  onInput("offset", (slider) => showOffset(slider.valueAsNumber));
  onInput("cutaway", (box) => {
    state.cutaway = box.checked;
    viewer.redraw();
  });
  onInput("explode", (slider) => {
    state.explode = slider.valueAsNumber;
    spanOffsets();
    viewer.fit();
  });
  state.cutaway = byId("cutaway").checked = housed;
  chooseAxis(housed ? "x" : "none");
}

function connectParts(viewer) {
  const boxes = [...byId("part-boxes").querySelectorAll("input")];
  const update = () => {
    viewer.hiddenParts = new Set(boxes.filter((box) => !box.checked).map((box) => box.value));
    const hidden = viewer.hiddenParts.size;
    Object.assign(byId("all-parts"), { checked: !hidden, indeterminate: hidden > 0 && hidden < boxes.length });
    viewer.redraw();
  };
  onInput("part-boxes", update);
  onInput("all-parts", (all) => {
    for (const box of boxes) box.checked = all.checked;
    update();
  });
  const narrow = matchMedia("(max-width: 760px)"); // where viewer.css puts the list under the picture
  const fold = () => (byId("part-list").open = !narrow.matches);
  narrow.addEventListener("change", fold);
  fold();
}

function connectViews(viewer) {
  const state = viewer.state;
  const buttons = [...byId("views").children];
  for (const button of buttons) {
    button.addEventListener("click", () => {
      state.race = viewer.races[button.value] ?? null;
      for (const each of buttons) each.setAttribute("aria-pressed", each === button);
      byId("race-controls").hidden = !state.race;
      byId("assembly-controls").hidden = Boolean(state.race);
      showAngle(viewer, state.angleDeg);
      viewer.resetView();
    });
  }
  onInput("follow", (box) => {
    state.follow = box.checked;
    viewer.resetView();
  });
  onClick("reset", () => viewer.resetView());
}

function start() {
  const canvas = byId("canvas");
  const probe = document.createElement("canvas");
  if (!probe.getContext("webgl2") && !probe.getContext("webgl")) return null; // the notice stays
  const data = JSON.parse(byId("scene").textContent);
  const viewer = new Viewer(canvas, data);
  connectAngle(viewer);
  connectSection(viewer, data.housed && !data.flat);
  connectParts(viewer);
  connectViews(viewer);
  byId("notice").hidden = true;
  new ResizeObserver(() => viewer.resize()).observe(canvas);
  canvas.addEventListener("webglcontextrestored", () => viewer.redraw());
  return viewer;
}

const reportViewer = start();
