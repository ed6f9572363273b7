"""Triangles on faces, held to a chord error. The kernel only aims at one, and misses it threefold in places."""

import math
from collections.abc import Sequence

import numpy as np
from cadquery import Edge, Face, Shape
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import (
    BRepMesh_DelabellaMeshAlgoFactory,
    BRepMesh_EdgeDiscret,
    BRepMesh_FaceDiscret,
    BRepMesh_MeshAlgoFactory,
    BRepMesh_ModelBuilder,
    BRepMesh_ModelHealer,
    BRepMesh_ModelPreProcessor,
)
from OCP.BRepTools import BRepTools
from OCP.Geom import (
    Geom_ConicalSurface,
    Geom_CylindricalSurface,
    Geom_SphericalSurface,
    Geom_Surface,
    Geom_ToroidalSurface,
)
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.IMeshData import IMeshData_Status
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.Message import Message_ProgressRange
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopAbs import TopAbs_Orientation

from cadgen.core.errors import BuildError
from cadgen.geometry.mesh import Faces, Mesh
from cadgen.geometry.transforms import Array, cross, length
from cadgen.solids.meshing.bands import band_rims, fill_band
from cadgen.solids.meshing.lattice import fill_outline
from cadgen.solids.meshing.stored import stored_triangles

# A triangle strays from a quadratic surface by at most 4/3 of what the middles of its edges do.
_EDGE_SHARE = 0.7
_ANGLE_RAD = 0.5  # between neighboring facets, so that small holes stay round at a coarse tolerance
_MOST_ROUNDS = 20
_TURNED = (Geom_CylindricalSurface, Geom_ConicalSurface, Geom_SphericalSurface, Geom_ToroidalSurface)


def mesh_faces(solid: Shape, faces: Sequence[Face], tolerance_mm: float, *, quick: bool) -> list[Mesh]:
    """A mesh for each of these faces of the solid, its outline divided as if all the faces were meshed.

    The quick way now and then leaves a crack or fails on an awkward outline; the other is the kernel's default.
    """
    limit_mm = _EDGE_SHARE * tolerance_mm
    kinds = {face: face.geomType() for face in faces}
    freeform = {face for face in faces if quick and kinds[face] == "BSPLINE"}
    bands = {
        face: rims for face in faces if quick and kinds[face] in ("CYLINDER", "CONE") and (rims := band_rims(face))
    }
    settings = IMeshTools_Parameters()
    settings.Deflection = settings.DeflectionInterior = limit_mm
    settings.Angle, settings.AngleInterior = _ANGLE_RAD, 2 * _ANGLE_RAD
    settings.MinSize, settings.InParallel = 0.1 * limit_mm, True

    # The stages of BRepMesh_IncrementalMesh, which offers no way to pass over a face.
    BRepTools.Clean_s(solid.wrapped)  # or an earlier mesh is reused
    model = BRepMesh_ModelBuilder().Perform(solid.wrapped, settings)
    for stage in (BRepMesh_EdgeDiscret(), BRepMesh_ModelHealer(), BRepMesh_ModelPreProcessor()):
        stage.Perform(model, settings, Message_ProgressRange())

    def triangulate(wanted: set[Face], quick: bool) -> None:
        if not wanted:
            return
        for index in range(model.FacesNb()):  # an entry kept in a variable would outlive the model that holds it
            if Face(model.GetFace(index).GetFace()) in wanted:
                model.GetFace(index).UnsetStatus(IMeshData_Status.IMeshData_Reused)
            else:
                model.GetFace(index).SetStatus(IMeshData_Status.IMeshData_Reused)
        factory = BRepMesh_DelabellaMeshAlgoFactory() if quick else BRepMesh_MeshAlgoFactory()
        BRepMesh_FaceDiscret(factory).Perform(model, settings, Message_ProgressRange())

    walls = {face for face in faces if kinds[face] == "EXTRUSION"}  # straight one way, so they need no inner nodes
    triangulate(set(faces) - freeform - walls - set(bands), quick)
    settings.ControlSurfaceDeflection, settings.DeflectionInterior, settings.AngleInterior = False, 1e3, math.pi
    triangulate(freeform, quick)  # only for their outlines
    triangulate(walls, quick=False)  # the quick way fails on these
    segments = {
        Edge(model.GetEdge(index).GetEdge()): model.GetEdge(index).GetCurve().ParametersNb() - 1
        for index in range(model.EdgesNb())
    }

    def first_mesh(face: Face) -> tuple[Array, Faces]:
        if rims := bands.get(face):
            return fill_band(face, rims, [segments[Edge(rim.edge)] for rim in rims])
        nodes, triangles = stored_triangles(face)
        if face not in freeform:
            return nodes, triangles
        kept, outline = np.unique(_edges(triangles, uses=1), return_inverse=True)
        return fill_outline(BRep_Tool.Surface_s(face.wrapped), nodes[kept], outline.reshape(-1, 2), limit_mm)

    return [_finished(face, *first_mesh(face), limit_mm, quick) for face in faces]


def _finished(face: Face, nodes: Array, triangles: Faces, limit_mm: float, quick: bool) -> Mesh:
    surface, vertices = BRep_Tool.Surface_s(face.wrapped), nodes[:, :3]
    if face.geomType() != "PLANE":
        vertices, triangles = _refine(ShapeAnalysis_Surface(surface), nodes, triangles, limit_mm, quick)
    is_reversed = face.wrapped.Orientation() == TopAbs_Orientation.TopAbs_REVERSED
    return vertices, triangles[:, ::-1] if is_reversed else triangles


def _refine(surface: ShapeAnalysis_Surface, nodes: Array, triangles: Faces, limit_mm: float, quick: bool) -> Mesh:
    """Split each inner edge whose middle is too far from the surface. A node is x, y, z, u, v."""
    first_unchecked = 0
    for done in range(_MOST_ROUNDS):
        added: list[tuple[float, ...]] = []
        edges = _edges(triangles, uses=2)  # the outline stays as it is, since the neighboring faces share it
        edges = edges[edges[:, 1] >= first_unchecked]
        errors = _error_bound_mm(surface.Surface(), nodes[edges, :3])
        # A quick mesh may come with chords far under the surface. Splitting those may never end.
        if quick and not done and (errors[np.isfinite(errors)] > 100 * limit_mm).any():
            raise BuildError("a face's mesh cuts through the solid.")
        edges = edges[errors > limit_mm]
        for edge, (x, y, z, u, v) in zip(edges, nodes[edges].mean(axis=1).tolist(), strict=True):
            foot = surface.NextValueOfUV(gp_Pnt2d(u, v), gp_Pnt(x, y, z), 0.01 * limit_mm)
            if surface.Gap() > limit_mm:
                triangles = _split(triangles, edge, len(nodes) + len(added))
                added.append((*surface.Value(foot).Coord(), *foot.Coord()))
        if not added:
            return nodes[:, :3], triangles
        first_unchecked, nodes = len(nodes), np.vstack([nodes, added])
    raise BuildError("a face's mesh stays outside the tolerance.")


def _error_bound_mm(surface: Geom_Surface, chords: Array) -> Array:
    """For chords (n, 2, 3). On a surface of a lathe it is known without the kernel's slow projection."""
    if not isinstance(surface, _TURNED):
        return np.full(len(chords), np.inf)
    starts, ends = (chords - surface.Location().Coord()).swapaxes(0, 1)
    middles, axis = (starts + ends) / 2, np.array(surface.Axis().Direction().Coord())
    if isinstance(surface, Geom_SphericalSurface):
        return np.asarray(surface.Radius() - length(middles))
    radii = length(cross(middles, axis))
    if isinstance(surface, Geom_ToroidalSurface):
        return np.asarray(np.abs(np.hypot(radii - surface.MajorRadius(), middles @ axis) - surface.MinorRadius()))
    return (length(cross(starts, axis)) + length(cross(ends, axis))) / 2 - radii


def _edges(triangles: Faces, uses: int) -> Faces:
    """Pairs of nodes, the lower first, that so many triangles share."""
    starts, ends, count = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel(), triangles.max() + 1
    keys, counts = np.unique(np.minimum(starts, ends) * count + np.maximum(starts, ends), return_counts=True)
    return np.column_stack(np.divmod(keys[counts == uses], count))


def _split(triangles: Faces, edge: Faces, middle: int) -> Faces:
    beside = (triangles == edge[0]).any(axis=1) & (triangles == edge[1]).any(axis=1)
    halves = [np.where(triangles[beside] == end, middle, triangles[beside]) for end in edge]
    return np.vstack([triangles[~beside], *halves])
