// One track: its flanks with the ridges marked, its center line, and the roller to follow along it.

const FLANK_COLOR = new THREE.Vector3(0.8, 0.83, 0.87);

class Race {
  constructor(track, pieces, motion) {
    Object.assign(this, { motion, body: track.body, radiusMm: track.radiusMm, openSide: track.openSide });
    this.points = unpackPoints(track.points);
    this.crossing = unpack(track.crossing);
    this.crests = unpackPoints(track.crests);
    this.follower = pieces.find((piece) => piece.name === track.follower);
    this.looks = new Map();
    for (const piece of pieces) {
      if (Object.hasOwn(track.marks, piece.name)) {
        const { attributes, index } = piece.part.surface;
        const mark = new THREE.BufferAttribute(unpack(track.marks[piece.name]), 1, true);
        this.looks.set(piece, { geometry: geometryOf({ ...attributes, mark }, index), color: FLANK_COLOR });
      } else if (piece.part === this.follower.part) {
        this.looks.set(piece, piece === this.follower ? { opacity: 0.55 } : { opacity: 0.25, bystander: true });
      }
    }
    this.line = new THREE.Group().add(this.stretches(1, CROSSING_COLOR, 0.075), this.stretches(0, INTACT_COLOR, 0.04));
    this.line.matrixAutoUpdate = false;
    this.cut = new THREE.Vector4(0, 0, 0, 0);
    for (const mesh of this.line.children) mesh.material.uniforms.cut.value = this.cut;
  }

  // The center line where `crossing` has this value, as short rods.
  stretches(crossing, color, thickness) {
    const [position, normal] = [[], []];
    const radiusMm = thickness * this.radiusMm;
    const rod = new THREE.CylinderGeometry(radiusMm, radiusMm, 1, 6).toNonIndexed();
    const along = new THREE.Vector3(0, 1, 0);
    this.points.forEach((point, i) => {
      if (this.crossing[i] !== crossing) return;
      const side = this.points[(i + 1) % this.points.length].clone().sub(this.points.at(i - 1));
      const scale = new THREE.Vector3(1, 0.6 * side.length(), 1);
      const turn = new THREE.Quaternion().setFromUnitVectors(along, side.normalize());
      const placed = rod.clone().applyMatrix4(new THREE.Matrix4().compose(point, turn, scale));
      position.push(...placed.attributes.position.array);
      normal.push(...placed.attributes.normal.array);
    });
    const geometry = geometryOf({
      position: new THREE.Float32BufferAttribute(position, 3),
      normal: new THREE.Float32BufferAttribute(normal, 3),
      mark: new THREE.Float32BufferAttribute(position.length / 3, 1),
    });
    return new THREE.Mesh(geometry, surfaceMaterial(color, null));
  }

  // The follower's center in the track's coordinates.
  centerAt(angleDeg) {
    const center = new THREE.Vector3().setFromMatrixPosition(this.follower.poseAt(angleDeg));
    return center.applyMatrix4(this.motion.pose(this.body, angleDeg).invert());
  }

  crossesAt(angleDeg) {
    const center = this.centerAt(angleDeg);
    const distances = this.points.map((point) => point.distanceToSquared(center));
    return this.crossing[distances.indexOf(Math.min(...distances))] === 1;
  }

  // The next input angle at which the follower is on a crest.
  nextCrest(angleDeg) {
    const { firstDeg, spanDeg } = this.motion;
    const angleAt = (step) => firstDeg + ((angleDeg - firstDeg + step / 2) % spanDeg);
    const missMm = (step) => {
      const center = this.centerAt(angleAt(step));
      return Math.min(...this.crests.map((crest) => crest.distanceTo(center)));
    };
    let [before, here] = [missMm(1), missMm(2)];
    for (let step = 2; step < 2 * spanDeg + 4; step++) {
      const after = missMm(step + 1);
      if (here < before && here <= after && here < this.radiusMm / 4) return angleAt(step);
      [before, here] = [here, after];
    }
    return angleDeg;
  }

  // Where a camera that rides with the follower looks, how it is turned, and the plane that clears its sight.
  ride(angleDeg) {
    const pose = this.motion.pose(this.body, angleDeg);
    const local = this.centerAt(angleDeg);
    const center = local.clone().applyMatrix4(pose);
    const outward = local.clone().setZ(0).transformDirection(pose);
    const axis = new THREE.Vector3(0, 0, 1).transformDirection(pose);
    const [radial, axial] = this.openSide;
    const eye = outward.clone().multiplyScalar(radial).addScaledVector(axis, axial);
    const clearMm = radial < 0 ? Math.hypot(local.x, local.y) : null; // from inside a ring: take its near half away
    const plane = clearMm && new THREE.Vector4(...eye.toArray(), -eye.dot(center) - clearMm);
    return { center, basis: viewBasis(axial ? outward : axis, eye), plane };
  }
}
