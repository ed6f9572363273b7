// Each body's pose at any input angle, by a cubic through the four nearest stored frames.

class Motion {
  constructor({ bodies, ...range }) {
    Object.assign(this, range);
    this.lastDeg = this.firstDeg + this.spanDeg;
    this.frames = new Map(Object.entries(bodies).map(([body, packed]) => [body, unpack(packed)]));
  }

  moves(body) {
    return this.frames.get(body).length > 7;
  }

  pose(body, angleDeg) {
    const frames = this.frames.get(body);
    const pose = this.moves(body) ? Motion.cubic(frames, (angleDeg - this.firstDeg) / this.spanDeg) : frames;
    const turn = new THREE.Quaternion().fromArray(pose).normalize();
    return new THREE.Matrix4().makeRotationFromQuaternion(turn).setPosition(pose[4], pose[5], pose[6]);
  }

  // The angle after the input has traveled so far from the first: round and round, or to and fro.
  angleAfter(travelDeg) {
    if (!this.swings) return this.firstDeg + (travelDeg % this.spanDeg);
    return this.lastDeg - Math.abs((travelDeg % (2 * this.spanDeg)) - this.spanDeg);
  }

  static cubic(frames, share) {
    const count = frames.length / 7;
    const place = share * (count - 1);
    const first = THREE.MathUtils.clamp(Math.floor(place) - 1, 0, count - 4);
    const pose = new Float64Array(7);
    for (let i = 0; i < 4; i++) {
      let weight = 1;
      for (let j = 0; j < 4; j++) if (j !== i) weight *= (place - first - j) / (i - j);
      for (let k = 0; k < 7; k++) pose[k] += weight * frames[7 * (first + i) + k];
    }
    return pose;
  }
}
