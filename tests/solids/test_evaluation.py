"""Points and derivatives of surfaces, against the kernel's own."""

import numpy as np
import pytest
from cadquery import Location, Solid
from OCP.BRepAdaptor import BRepAdaptor_Surface

from cadgen.solids.evaluation import surface_frames, surface_points


@pytest.mark.parametrize(
    "solid",
    [Solid.makeCylinder(3, 5), Solid.makeCone(4, 1, 5), Solid.makeSphere(5), Solid.makeTorus(12, 3)],
    ids=["cylinder", "cone", "sphere", "torus"],
)
@pytest.mark.parametrize("is_mirrored", [False, True])
def test_formulas_agree_with_the_kernel_wherever_the_face_stands(solid, is_mirrored):
    moved = (solid.mirror("YZ") if is_mirrored else solid).moved(Location((20, 3, 1), (1, 2, 3), 40))
    parameters = np.random.default_rng(0).uniform(-1, 1, (9, 2)) * (7, 1.5)
    for face in moved.Faces():
        surface = BRepAdaptor_Surface(face.wrapped, False)
        kernels = np.array(
            [
                [each.Coord() for each in (surface.Value(u, v), surface.DN(u, v, 1, 0), surface.DN(u, v, 0, 1))]
                for u, v in parameters.tolist()
            ]
        )
        assert surface_frames(surface, parameters) == pytest.approx(kernels.swapaxes(1, 2), abs=1e-12)
        assert surface_points(surface, parameters) == pytest.approx(kernels[:, 0], abs=1e-12)
        assert surface_points(surface, parameters[:0]).shape == (0, 3)
