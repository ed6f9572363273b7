// How surfaces, edges and cut faces look. The lights move with the camera. Colors are sRGB.

const CROSSING_COLOR = new THREE.Vector3(0.8, 0.13, 0.07);
const INTACT_COLOR = new THREE.Vector3(0.12, 0.38, 0.69);

const VERTEX_SHADER = `
  attribute float mark;
  uniform vec4 cut;
  varying vec3 facing;
  varying vec3 seenAt;
  varying float beyondCut;
  varying float marked;
  void main() {
    #ifdef SURFACE
      facing = normalMatrix * normal;
      marked = mark;
    #endif
    beyondCut = dot(cut, modelMatrix * vec4(position, 1.0));
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    seenAt = gl_Position.xyz;
  }`;

const SURFACE_SHADER = `
  uniform vec3 color;
  uniform vec3 markColor;
  uniform float opacity;
  varying vec3 facing;
  varying vec3 seenAt;
  varying float beyondCut;
  varying float marked;
  void main() {
    if (beyondCut > 0.0) discard;
    vec3 n = normalize(facing);
    vec3 base = mix(color, markColor, smoothstep(0.05, 0.8, marked));
    vec3 key = normalize(vec3(-0.4, 0.7, 0.6));
    vec3 fill = normalize(vec3(0.8, -0.1, 0.5));
    float light = 0.22 + 0.07 * n.y + 0.2 * abs(n.z) + 0.72 * max(dot(n, key), 0.0) + 0.26 * max(dot(n, fill), 0.0);
    light *= 1.0 + 0.08 * (seenAt.y - seenAt.x); // so that a flat face is not one tone
    float gloss = max(dot(n, normalize(key + vec3(0.0, 0.0, 1.0))), 0.0);
    vec3 lit = base * base * light + 0.16 * pow(gloss, 60.0) + 0.04 * pow(gloss, 8.0);
    gl_FragColor = vec4(sqrt(lit), opacity);
  }`;

const LINE_SHADER = `
  uniform vec3 color;
  varying float beyondCut;
  void main() {
    if (beyondCut > 0.0) discard;
    gl_FragColor = vec4(0.42 * color, 1.0);
  }`;

const CAP_SHADER = `
  uniform vec3 color;
  uniform float slant;
  uniform float hatchPixels;
  void main() {
    float across = abs(fract((gl_FragCoord.x + slant * gl_FragCoord.y) / hatchPixels) - 0.5);
    gl_FragColor = vec4(mix(color, vec3(1.0), 0.18) * (0.8 + 0.2 * smoothstep(0.03, 0.14, across)), 1.0);
  }`;

const HATCH_PIXELS = { value: 8 };
const BEHIND_LINES = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 2 };

function shaderMaterial(fragmentShader, values, settings = {}) {
  const uniforms = { cut: { value: new THREE.Vector4(0, 0, 0, 0) }, hatchPixels: HATCH_PIXELS };
  for (const [name, value] of Object.entries(values)) uniforms[name] = { value };
  return new THREE.ShaderMaterial({ vertexShader: VERTEX_SHADER, fragmentShader, uniforms, ...settings });
}

// All that lies on the positive side of the plane `cut` is left out. A zero vector leaves nothing out.
function surfaceMaterial(color, cut) {
  const values = { color, cut, markColor: CROSSING_COLOR, opacity: 1 };
  return shaderMaterial(SURFACE_SHADER, values, { defines: { SURFACE: true }, ...BEHIND_LINES });
}

function lineMaterial(color, cut = new THREE.Vector4(0, 0, 0, 0)) {
  return shaderMaterial(LINE_SHADER, { color, cut });
}

// Triangles fanned from one point to a closed outline cover its inside an odd number of times.
// The first material counts that in the stencil buffer; the second paints there, and wipes the count.
function capMaterials(color, slant) {
  const shared = { side: THREE.DoubleSide, stencilWrite: true };
  const values = { color, slant };
  const count = { colorWrite: false, depthWrite: false, depthTest: false, stencilZPass: THREE.InvertStencilOp };
  const paint = {
    stencilFunc: THREE.NotEqualStencilFunc,
    stencilZFail: THREE.ZeroStencilOp,
    stencilZPass: THREE.ZeroStencilOp,
    ...BEHIND_LINES,
  };
  return [count, paint].map((settings) => shaderMaterial(CAP_SHADER, values, { ...shared, ...settings }));
}
