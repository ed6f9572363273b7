"""What the writers of one build share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar, TypeVarTuple, cast

from cadgen.catalog.processes import PROCESSES
from cadgen.core.design import Analysis
from cadgen.core.errors import BuildError
from cadgen.core.mechanism import SomeMechanism
from cadgen.core.model import Model, Part, costliest_first
from cadgen.core.runtime import Progress
from cadgen.core.values import number_in
from cadgen.geometry.mesh import Mesh, lay_on_bed

_Made = TypeVar("_Made")
_Arguments = TypeVarTuple("_Arguments")
Piece = tuple[Callable[..., object], *tuple[object, ...]]  # of shared work: what `Job.once` is called with
LIGHT_TOLERANCE_PER_SIZE = 1 / 6000  # under a pixel with the part filling a screen, and far under a drawn line


@dataclass(frozen=True)
class Paperwork:
    """What needs no solids, and so can be done on another core while the kernel loads."""

    analysis: Analysis
    race_png: bytes | None


@dataclass(frozen=True)
class Job:
    mechanism: SomeMechanism
    model: Model
    folder: Path
    angle_deg: float
    progress: Progress
    paperwork: Paperwork | None = None  # if it was done beforehand
    shared: dict[Piece, object] = field(default_factory=dict, init=False)

    @cached_property
    def analysis(self) -> Analysis:
        return self.paperwork.analysis if self.paperwork else self.mechanism.analysis_of(self.model.design)

    @cached_property
    def binding_cautions(self) -> list[str]:
        return self.mechanism.binding_cautions(self.model.design)

    @property
    def stl_tolerance_mm(self) -> float:
        return number_in(self.model.design.inputs, "stl_tolerance_mm")

    def file(self, name: str) -> Path:
        """Where to write the output of this relative name."""
        self.progress(f"Writing {name}")
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        return path

    def once(self, make: Callable[["Job", *_Arguments], _Made], *arguments: *_Arguments) -> _Made:
        """What `make` returns for this job and these arguments, worked out for the first writer that asks."""
        return cast(_Made, self.work_out((make, *arguments)))

    def work_out(self, piece: Piece) -> object:
        if piece not in self.shared:
            self.shared[piece] = piece[0](self, *piece[1:])
        return self.shared[piece]

    def mesh(self, part: Part) -> Mesh:
        """The part in its own coordinates, meshed once however many writers ask."""
        return self.once(_fine_mesh, part)

    def light_mesh(self, part: Part, coarseness: float = 1) -> Mesh:
        """To draw and to look at."""
        return cast(Mesh, self.work_out(_light_piece(self, part, coarseness)))

    def bed_mesh(self, part: Part) -> Mesh:
        return lay_on_bed(self.mesh(part), part.print_pose)


@dataclass(frozen=True)
class Groundwork:
    """What writers will ask of `Job.once`, in pieces that can be worked out apart. Their results must pickle."""

    pieces: Callable[[Job], Iterable[Piece]]
    needs: tuple["Groundwork", ...] = ()


def fine_meshes(job: Job) -> list[Piece]:
    return [(_fine_mesh, part) for part in costliest_first(meshed_parts(job.model))]


def printed_meshes(job: Job) -> list[Piece]:
    return [(_fine_mesh, part) for part in costliest_first(parts_on_a_bed(job.model))]


def light_meshes(job: Job) -> list[Piece]:
    return [_light_piece(job, part, 1) for part in costliest_first(job.model.parts.values())]


def _fine_mesh(job: Job, part: Part) -> Mesh:
    from cadgen.solids.meshing.mesh import mesh_solid  # the quick commands do without the CAD kernel

    job.progress(f"Meshing {part.name}")
    try:
        return mesh_solid(part.solid, job.stl_tolerance_mm)
    except BuildError as error:
        raise BuildError(f"cannot mesh {part.name}: {error} Try another stl_tolerance_mm.") from None


def _size_mm(job: Job, part: Part) -> float:
    from cadgen.solids.meshing.mesh import rough_size_mm

    return rough_size_mm(part.solid)


def _light_piece(job: Job, part: Part, coarseness: float) -> Piece:
    tolerance_mm = coarseness * LIGHT_TOLERANCE_PER_SIZE * job.once(_size_mm, part)
    return (_coarse_mesh, part, tolerance_mm) if tolerance_mm > 1.5 * job.stl_tolerance_mm else (_fine_mesh, part)


def _coarse_mesh(job: Job, part: Part, tolerance_mm: float) -> Mesh:
    from cadgen.solids.meshing.mesh import mesh_solid

    job.progress(f"Meshing {part.name} for display")
    try:
        return mesh_solid(part.solid, tolerance_mm)
    except BuildError:  # then the finer mesh will do
        return job.mesh(part)


def made_parts(model: Model) -> list[Part]:
    return [part for part in model.parts.values() if part.made]


def meshed_parts(model: Model) -> list[Part]:
    """The made parts and the test pieces, each once."""
    return list({part.name: part for part in (*made_parts(model), *(part for part, _ in model.test_pieces))}.values())


def parts_on_a_bed(model: Model) -> list[Part]:
    on_bed = PROCESSES[str(model.design.inputs["process"])].builds_on_a_bed
    return [part for part in model.parts.values() if part.printed and on_bed]


def numbered_parts(model: Model) -> dict[int, Part]:
    """Made parts, then bought ones, each in the order of assembly and counted from 1."""
    return dict(enumerate(sorted(model.parts.values(), key=lambda part: not part.made), 1))
