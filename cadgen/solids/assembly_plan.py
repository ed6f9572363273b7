"""A model's parts, their places and the steps that put them there. A printed part gets its first layer's relief."""

import math
import pickle
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle

import numpy as np
from cadquery import Edge, Solid, Vector

from cadgen.core.cores import side_by_side
from cadgen.core.features import Feature, Shim
from cadgen.core.model import Color, Instance, Model, Part, Slide, Step
from cadgen.elements.manufacturing import Manufacturing
from cadgen.elements.tolerances import Tolerances
from cadgen.geometry.transforms import IDENTITY, Array
from cadgen.solids.basic import chamfered, empty_solid

Direction = tuple[float, float, float]
Names = tuple[str, ...]
UP: Direction = (0, 0, 1)
DOWN: Direction = (0, 0, -1)
INWARD: Direction = (-1, 0, 0)  # into a keyway

ROLLER_COLOR: Color = (0.93, 0.8, 0.3)
ORANGE: Color = (0.85, 0.52, 0.2)
BLUE: Color = (0.22, 0.47, 0.75)
GREEN: Color = (0.3, 0.62, 0.45)
_COMMON_COLORS: dict[str, Color] = {
    "cam": ORANGE,
    "roller": ROLLER_COLOR,
    "input_shaft": (0.75, 0.27, 0.24),
    "shaft": (0.75, 0.27, 0.24),
    "output_shaft": (0.5, 0.42, 0.7),
    "separator": GREEN,
    "housing": (0.72, 0.75, 0.78),
    "frame": (0.72, 0.75, 0.78),
}
_OTHER_COLORS: tuple[Color, ...] = (BLUE, GREEN, (0.8, 0.45, 0.6), (0.3, 0.65, 0.7))


class AssemblyPlan:
    """The parts and the instructions so far."""

    def __init__(self, manufacturing: Manufacturing) -> None:
        self.manufacturing = manufacturing
        self.instances: list[Instance] = []
        self.steps: list[Step] = []
        self.shims: list[Shim] = []
        self._to_make: dict[Part, Callable[[], Solid]] = {}
        other_roles = (role for role in manufacturing.materials if role not in _COMMON_COLORS)
        self._colors = _COMMON_COLORS | dict(zip(other_roles, cycle(_OTHER_COLORS)))

    @property
    def fit_mm(self) -> float:
        """What a tight seat's diameter is opened by."""
        return self.manufacturing.process.press_fit_clearance_mm

    @property
    def seals_bearings(self) -> bool:
        """A printed casing has no shaft seals, so its bearings need their own."""
        return self.manufacturing.process.printed

    def tolerances(self, role: str) -> Tolerances:
        return Tolerances(self.manufacturing, role)

    def made(
        self,
        name: str,
        solid: Solid | Callable[[], Solid],
        role: str,
        description: str,
        print_pose: Array = IDENTITY,
        color: Color | None = None,
        features: Iterable[Feature] = (),
        notes: Iterable[str] = (),
    ) -> Part:
        """The `notes` are for its drawing.

        Give a costly solid as a function. `complete` runs those side by side, and until then the part is empty.
        """
        material, process = self.manufacturing.materials[role], self.manufacturing.process

        def finished() -> Solid:
            shape = solid() if callable(solid) else solid
            on_bed = self.manufacturing.prints_on_a_bed(role)
            return relieved(shape, print_pose, process.first_layer_relief_mm) if on_bed else shape

        part = Part(
            name=name,
            solid=empty_solid() if callable(solid) else finished(),
            made=True,
            description=description,
            material=material.designation,
            color=color or self._colors[role],
            printed=self.manufacturing.prints(role),
            print_pose=print_pose,
            density_kg_m3=material.density_kg_m3,
            yield_mpa=material.yield_mpa,
            is_plastic=material.is_plastic,
            features=tuple(features),
            finish=self.tolerances(role).finish(*notes),
        )
        if callable(solid):
            self._to_make[part] = finished
        return part

    def add(self, part: Part, body: str, placement: Array = IDENTITY) -> str:
        return self.add_each(part, body, [placement])[0]

    def add_each(self, part: Part, body: str, placements: Sequence[Array]) -> Names:
        return self.add_to_bodies(part, [(body, placement) for placement in placements])

    def add_to_bodies(self, part: Part, places: Sequence[tuple[str, Array]]) -> Names:
        """Every instance of a part at once, each with its body and its placement."""
        digits = len(str(len(places)))
        names = tuple(f"{part.name}_{number:0{digits}}" for number in range(1, len(places) + 1))
        self.instances += [Instance(name, part, *place) for name, place in zip(names, places, strict=True)]
        return names

    def step(self, text: str, *slides: Slide, fills: bool = False) -> None:
        if slides:
            self.steps.append(Step(text, slides, fills))

    def complete(self, model: Model) -> Model:
        packed = side_by_side([partial(_packed, make) for make in self._to_make.values()])
        made = {part: replace(part, solid=_unpacked(each)) for part, each in zip(self._to_make, packed, strict=True)}
        return replace(
            model,
            instances=tuple(replace(each, part=made.get(each.part, each.part)) for each in self.instances),
            test_pieces=tuple((made.get(part, part), count) for part, count in model.test_pieces),
            steps=tuple(self.steps),
            shims=tuple(self.shims),
        )


def _packed(make: Callable[[], Solid]) -> bytes:
    """Wherever it is made, as that may round its last digits, and the files must not depend on the cores."""
    return pickle.dumps(make())


def _unpacked(packed: bytes) -> Solid:
    return Solid(pickle.loads(packed).wrapped)


def slides(instances: Iterable[str], onto: str, direction: Direction) -> list[Slide]:
    return [Slide(instance, onto, direction) for instance in instances]


def along(pose: Array, direction: Direction) -> Direction:
    """A direction of a turned frame, in the assembly's coordinates."""
    x, y, z = (pose[:3, :3] @ direction).tolist()
    return x, y, z


_MOST_EDGES = 60  # in one outline. More are teeth, too fine for a chamfer, which their builder keeps off the bed
_RELIEVED_RAD = 0.5  # a wall that leans out by this much stands clear already


def relieved(solid: Solid, print_pose: Array, relief_mm: float) -> Solid:
    """An outline that runs too close to another for both to have a chamfer is left sharp."""
    up = print_pose[2, :3]
    outlines = _sharp_outlines(solid, up)
    if whole := chamfered(solid, [edge for each in outlines for edge in each], relief_mm):
        return whole
    passed_over = 0
    for _ in outlines:
        edges = [edge for each in _sharp_outlines(solid, up)[passed_over:][:1] for edge in each]
        better = chamfered(solid, edges, relief_mm)
        solid, passed_over = better or solid, passed_over + (better is None)
    return solid


def _sharp_outlines(solid: Solid, up: Array) -> list[list[Edge]]:
    """For each outline on the bed, the longest first, the edges from which a wall rises steeply."""
    faces = solid.Faces()
    level = [face for face in faces if face.geomType() == "PLANE" and _rise(face.normalAt(), up) < -1 + 1e-9]
    heights = [_rise(face.Vertices()[0].Center(), up) for face in level]
    feet = [face for face, height in zip(level, heights, strict=True) if height < min(heights) + 1e-6]
    wall_of = {edge: face for face in faces if face not in feet for edge in face.Edges()}

    def is_steep(edge: Edge) -> bool:
        return _rise(wall_of[edge].normalAt(edge.positionAt(0.5)), up) > -math.sin(_RELIEVED_RAD)

    wires = sorted((wire for foot in feet for wire in foot.Wires()), key=lambda wire: -round(wire.Length(), 6))
    outlines = (
        [edge for edge in wire.Edges() if edge in wall_of and is_steep(edge)]
        for wire in wires
        if len(wire.Edges()) <= _MOST_EDGES
    )
    return [outline for outline in outlines if outline]


def _rise(vector: Vector, up: Array) -> float:
    return float(np.dot(vector.toTuple(), up))
