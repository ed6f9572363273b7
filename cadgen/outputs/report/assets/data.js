// Unpacks the arrays that scene.py wrote.

const ARRAY_TYPES = { f4: Float32Array, u4: Uint32Array, u2: Uint16Array, u1: Uint8Array, i1: Int8Array };

function unpack(packed) {
  const text = atob(packed.slice(3));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAY_TYPES[packed.slice(0, 2)](bytes.buffer);
}

function unpackPoints(packed) {
  const numbers = unpack(packed);
  return Array.from({ length: numbers.length / 3 }, (_, i) => new THREE.Vector3().fromArray(numbers, 3 * i));
}

function geometryOf(attributes, index = null) {
  const geometry = new THREE.BufferGeometry().setIndex(index);
  for (const [name, attribute] of Object.entries(attributes)) geometry.setAttribute(name, attribute);
  return geometry;
}

function unpackPart(part) {
  const vertices = Float32Array.from(unpack(part.vertices), (count, i) => part.low[i % 3] + count * part.step[i % 3]);
  const position = new THREE.BufferAttribute(vertices, 3);
  const normal = new THREE.BufferAttribute(unpack(part.normals), 3, true);
  const mark = new THREE.BufferAttribute(new Uint8Array(position.count), 1, true);
  return {
    color: new THREE.Vector3(...part.color),
    surface: geometryOf({ position, normal, mark }, new THREE.BufferAttribute(unpack(part.faces), 1)),
    creases: geometryOf({ position }, new THREE.BufferAttribute(unpack(part.creases), 1)),
    outline: unpackPoints(part.outline),
  };
}
