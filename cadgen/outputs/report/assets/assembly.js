// The instances as objects in the scene, and where each stands.

class Piece {
  constructor(instance, part, motion) {
    Object.assign(this, { name: instance.name, partName: instance.part, body: instance.body, part, motion });
    this.moves = motion.moves(instance.body);
    this.wholeInCutaway = this.moves;
    this.placement = new THREE.Matrix4().fromArray(instance.placement);
    this.shifts = Object.entries(instance.shifts).map(([body, shift]) => [body, new THREE.Vector3(...shift)]);
    this.cut = new THREE.Vector4(0, 0, 0, 0);
    this.surface = new THREE.Mesh(part.surface, surfaceMaterial(part.color, this.cut));
    this.creases = new THREE.LineSegments(part.creases, lineMaterial(part.color, this.cut));
    this.group = new THREE.Group().add(this.surface, this.creases);
    this.group.matrixAutoUpdate = false;
  }

  poseAt(angleDeg, explode = 0) {
    const pose = this.motion.pose(this.body, angleDeg).multiply(this.placement);
    const place = new THREE.Vector3().setFromMatrixPosition(pose);
    for (const [body, shift] of explode ? this.shifts : []) {
      const turn = new THREE.Matrix3();
      if (body) turn.setFromMatrix4(this.motion.pose(body, angleDeg));
      place.addScaledVector(shift.clone().applyMatrix3(turn), explode);
    }
    return pose.setPosition(place);
  }

  dress({ geometry = this.part.surface, color = this.part.color, opacity = 1 }) {
    const material = this.surface.material;
    this.surface.geometry = geometry;
    material.uniforms.color.value = this.creases.material.uniforms.color.value = color;
    material.uniforms.opacity.value = opacity;
    if (material.transparent !== opacity < 1) {
      Object.assign(material, { transparent: opacity < 1, depthWrite: opacity === 1, needsUpdate: true });
    }
  }
}

function makePieces(data, motion) {
  const parts = new Map(Object.entries(data.parts).map(([name, part]) => [name, unpackPart(part)]));
  return data.instances.map((instance) => new Piece(instance, parts.get(instance.part), motion));
}

// Points that bound these pieces, wherever the motion takes them.
function reachOf(pieces, motion, explode) {
  const spanDeg = motion.swings ? motion.spanDeg : Math.min(motion.spanDeg, 360);
  return pieces.flatMap((piece) => {
    const shares = piece.moves ? [0, 0.2, 0.4, 0.6, 0.8, 1] : [0];
    const poses = shares.map((share) => piece.poseAt(motion.firstDeg + share * spanDeg, explode));
    return poses.flatMap((pose) => piece.part.outline.map((point) => point.clone().applyMatrix4(pose)));
  });
}
