// Draws the assembly as its state says, and only when that has changed.

const AXES = { x: new THREE.Vector3(1, 0, 0), y: new THREE.Vector3(0, 1, 0), z: new THREE.Vector3(0, 0, 1) };

class Viewer {
  constructor(canvas, data) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, stencil: true, preserveDrawingBuffer: true });
    this.renderer.setClearColor(0xffffff);
    this.flat = data.flat;
    this.motion = new Motion(data.motion);
    this.pieces = makePieces(data, this.motion);
    this.caps = this.pieces.map((piece, number) => new Cap(piece, number));
    this.races = data.tracks.map((track) => new Race(track, this.pieces, this.motion));
    this.scene = new THREE.Scene().add(...this.pieces.map((piece) => piece.group));
    for (const race of this.races) this.scene.add(race.line);
    this.orbit = new Orbit(canvas, () => this.redraw());
    this.state = { angleDeg: 0, explode: 0, axis: null, offsetMm: 0, cutaway: false, race: null, follow: false };
    this.hiddenParts = new Set();
    this.depthMm = 1.5 * this.bounds(1).union(this.bounds(0)).getSize(new THREE.Vector3()).length();
    this.resetView();
  }

  bounds(explode, pieces = this.pieces) {
    return new THREE.Box3().setFromPoints(reachOf(pieces, this.motion, explode));
  }

  // A flat mechanism lies on the table; any other has its z axis level, pointing to the right.
  resetView() {
    const { race, follow } = this.state;
    const lying = viewBasis(AXES.z, AXES.y.clone().negate());
    if (race && follow) this.orbit.reset(lying, 0, 0);
    else if (race) this.orbit.reset(lying, 0, race.openSide[1] ? 60 * race.openSide[1] : 35);
    else if (this.flat) this.orbit.reset(lying, 18, 52);
    else this.orbit.reset(viewBasis(AXES.y, AXES.x.clone().negate()), -24, 17);
    this.fit();
  }

  fit() {
    const { race, follow, explode } = this.state;
    if (race && follow) this.orbit.size = new THREE.Vector3(9, 7, 0).multiplyScalar(race.radiusMm);
    else this.orbit.fit(reachOf(race ? [...race.looks.keys()] : this.pieces, this.motion, race ? 0 : explode));
    this.redraw();
  }

  // The section takes away the side that faces the eye.
  sectionPlane() {
    const { axis, offsetMm } = this.state;
    if (!axis) return null;
    const side = this.orbit.towardEye[axis] < 0 ? -1 : 1;
    const pastFaceMm = 1e-5 * this.depthMm; // a face that lies in the plane would flicker
    return new THREE.Vector4(...AXES[axis].toArray(), side * pastFaceMm - offsetMm).multiplyScalar(side);
  }

  redraw() {
    this.pending ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.pending);
    this.pending = null;
    const { angleDeg, explode, cutaway, race, follow } = this.state;
    let plane = race ? null : this.sectionPlane();
    if (race && follow) {
      const ride = race.ride(angleDeg);
      Object.assign(this.orbit, { center: ride.center, basis: ride.basis });
      plane = ride.plane;
    }
    this.pieces.forEach((piece, number) => {
      const look = race ? race.looks.get(piece) : {};
      piece.group.visible = Boolean(look) && !(follow && look.bystander) && !this.hiddenParts.has(piece.partName);
      if (!piece.group.visible) return;
      piece.dress(look);
      piece.group.matrix.copy(piece.poseAt(angleDeg, race ? 0 : explode));
      this.caps[number].update(!race && cutaway && piece.wholeInCutaway ? null : plane);
    });
    for (const each of this.races) each.line.visible = each === race;
    race?.line.matrix.copy(this.motion.pose(race.body, angleDeg));
    race?.cut.copy(plane ?? new THREE.Vector4(0, 0, 0, 0));
    this.orbit.place(this.depthMm + this.orbit.pan.length());
    this.renderer.render(this.scene, this.orbit.camera);
  }

  resize() {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    if (!clientWidth || !clientHeight || matchMedia("print").matches) return; // paper gets the picture on the screen
    this.renderer.setDrawingBufferSize(clientWidth, clientHeight, THREE.MathUtils.clamp(devicePixelRatio, 1.5, 2));
    HATCH_PIXELS.value = 7 * this.renderer.getPixelRatio();
    this.draw();
  }
}
