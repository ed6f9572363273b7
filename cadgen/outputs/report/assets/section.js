// Cuts a piece with a plane, and closes the cut with a hatched and outlined face.

class Cap {
  constructor(piece, number) {
    this.piece = piece;
    const [count, paint] = capMaterials(piece.part.color, number % 2 ? 1 : -1);
    this.objects = [
      new THREE.Mesh(undefined, count),
      new THREE.Mesh(undefined, paint),
      new THREE.LineSegments(undefined, lineMaterial(piece.part.color)),
    ];
    // One cap's two passes must follow each other, since all share the stencil buffer.
    this.objects.forEach((object, pass) => {
      Object.assign(object, { renderOrder: 1 + 3 * number + pass, frustumCulled: false, visible: false });
    });
    piece.group.add(...this.objects);
    this.localPlane = new THREE.Vector4(0, 0, 0, 0);
  }

  // `plane` is in the assembly's coordinates; null for no cut.
  update(plane) {
    const { cut, group } = this.piece;
    cut.copy(plane ?? new THREE.Vector4(0, 0, 0, 0));
    const localPlane = cut.clone().applyMatrix4(group.matrix.clone().transpose());
    if (localPlane.equals(this.localPlane)) return;
    this.localPlane = localPlane;
    const ends = plane ? slice(this.piece.part.surface, localPlane) : [];
    for (const object of this.objects) {
      object.geometry.dispose();
      object.visible = ends.length > 0;
    }
    if (!ends.length) return;
    const fan = [];
    for (let end = 2; end < ends.length / 3; end += 2) fan.push(0, end, end + 1);
    const position = new THREE.Float32BufferAttribute(ends, 3);
    this.objects[0].geometry = this.objects[1].geometry = geometryOf({ position }, fan);
    this.objects[2].geometry = geometryOf({ position });
  }
}

// The ends of the segments in which the plane meets the triangles, as x, y, z in a row.
function slice(geometry, { x, y, z, w }) {
  const vertices = geometry.attributes.position.array;
  const faces = geometry.index.array;
  const heights = new Float64Array(vertices.length / 3);
  for (let i = 0; i < heights.length; i++) {
    heights[i] = x * vertices[3 * i] + y * vertices[3 * i + 1] + z * vertices[3 * i + 2] + w;
  }
  const ends = [];
  for (let corner = 0; corner < faces.length; corner++) {
    const next = corner % 3 === 2 ? corner - 2 : corner + 1;
    // Both triangles on a side must find the very same point, or the cap leaks.
    const from = heights[faces[corner]] > 0 ? faces[corner] : faces[next];
    const to = faces[corner] + faces[next] - from;
    if (heights[from] > 0 === heights[to] > 0) continue;
    const share = heights[from] / (heights[from] - heights[to]);
    for (let k = 0; k < 3; k++) ends.push(vertices[3 * from + k] * (1 - share) + vertices[3 * to + k] * share);
  }
  return ends;
}
