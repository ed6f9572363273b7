// A parallel-projection camera that orbits, pans and zooms about a subject.

class Orbit {
  constructor(canvas, changed) {
    this.canvas = canvas;
    this.camera = new THREE.OrthographicCamera();
    this.listen(changed);
  }

  // `basis` turns the view's right, up and toward-the-eye into the assembly's coordinates, before any orbiting.
  reset(basis, yawDeg, pitchDeg) {
    Object.assign(this, { basis, yawDeg, pitchDeg, zoom: 1, pan: new THREE.Vector2() });
  }

  get turn() {
    const { degToRad } = THREE.MathUtils;
    const orbit = new THREE.Euler(-degToRad(this.pitchDeg), degToRad(this.yawDeg), 0, "YXZ");
    return this.basis.clone().multiply(new THREE.Quaternion().setFromEuler(orbit));
  }

  get towardEye() {
    return new THREE.Vector3(0, 0, 1).applyQuaternion(this.turn);
  }

  get heightMm() {
    return Math.max(this.size.y, (this.size.x * this.canvas.height) / this.canvas.width) / this.zoom;
  }

  // Frames these points as they are seen now.
  fit(points) {
    const back = this.turn.invert();
    const box = new THREE.Box3().setFromPoints(points.map((point) => point.clone().applyQuaternion(back)));
    this.size = box.getSize(new THREE.Vector3()).multiplyScalar(1.14);
    this.center = box.getCenter(new THREE.Vector3()).applyQuaternion(this.turn);
  }

  place(depthMm) {
    const { camera, canvas } = this;
    const aspect = canvas.width / canvas.height;
    const half = this.heightMm / 2;
    Object.assign(camera, { left: -half * aspect, right: half * aspect, top: half, bottom: -half });
    Object.assign(camera, { near: -depthMm, far: depthMm });
    camera.quaternion.copy(this.turn);
    camera.position.set(this.pan.x, this.pan.y, 0).applyQuaternion(camera.quaternion).add(this.center);
    camera.updateProjectionMatrix();
  }

  rotate(rightPixels, downPixels) {
    this.yawDeg -= 0.4 * rightPixels;
    this.pitchDeg = THREE.MathUtils.clamp(this.pitchDeg + 0.4 * downPixels, -90, 90);
  }

  magnify(factor) {
    this.zoom = THREE.MathUtils.clamp(this.zoom * factor, 0.2, 200);
  }

  // What is at one place in the window goes to another, magnified about it.
  carry(from, to, factor = 1) {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const offCenterMm = ({ x, y }) =>
      new THREE.Vector2(x - left - width / 2, top + height / 2 - y).multiplyScalar(this.heightMm / height);
    this.pan.add(offCenterMm(from));
    this.magnify(factor);
    this.pan.sub(offCenterMm(to));
  }

  // One of two fingers has moved. What is between them stays between them.
  pinch(from, to, other) {
    const middle = (place) => place.clone().lerp(other, 0.5);
    const spread = (place) => Math.max(place.distanceTo(other), 1);
    this.carry(middle(from), middle(to), spread(to) / spread(from));
  }

  listen(changed) {
    const canvas = this.canvas;
    const pointers = new Map(); // where each finger, or the mouse, was last
    const placeOf = (event) => new THREE.Vector2(event.clientX, event.clientY);
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, placeOf(event));
    });
    for (const end of ["pointerup", "pointercancel", "lostpointercapture"]) {
      canvas.addEventListener(end, (event) => pointers.delete(event.pointerId));
    }
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("pointermove", (event) => {
      const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
      if (!from) return;
      const other = [...pointers.values()].find((place) => place !== from);
      if (other) this.pinch(from, to, other);
      else if (event.shiftKey || event.buttons > 1) this.carry(from, to);
      else this.rotate(to.x - from.x, to.y - from.y);
      pointers.set(event.pointerId, to);
      changed();
    });
    const wheel = (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return; // the reader is scrolling past
      event.preventDefault();
      this.magnify(Math.exp(-THREE.MathUtils.clamp(event.deltaY * (event.deltaMode ? 30 : 1), -150, 150) / 600));
      changed();
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      const turn = { ArrowLeft: [-25, 0], ArrowRight: [25, 0], ArrowUp: [0, -25], ArrowDown: [0, 25] }[event.key];
      const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
      if (event.ctrlKey || event.metaKey || !(turn || factor)) return;
      event.preventDefault();
      if (turn) this.rotate(...turn);
      else this.magnify(factor);
      changed();
    });
  }
}

function viewBasis(up, towardEye) {
  const right = new THREE.Vector3().crossVectors(up, towardEye);
  return new THREE.Quaternion().setFromRotationMatrix(new THREE.Matrix4().makeBasis(right, up, towardEye));
}
