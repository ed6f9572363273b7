"""The three-curve reducer: rollers between a fixed cam and a cam on the output shaft."""

from functools import partial
from typing import TYPE_CHECKING

from cadgen.core.design import Design
from cadgen.core.mechanism import Form, Lineup, Mechanism, Variable
from cadgen.core.model import Model
from cadgen.mechanisms.reducers.sizing import reducer_goals
from cadgen.mechanisms.reducers.spec import SIZE
from cadgen.mechanisms.reducers.spherical_roller_3k.analysis import analyze
from cadgen.mechanisms.reducers.spherical_roller_3k.cycle import ThreeCurveCycle
from cadgen.mechanisms.reducers.spherical_roller_3k.loads import output_curve
from cadgen.mechanisms.reducers.spherical_roller_3k.sizing import Reducer, size
from cadgen.mechanisms.reducers.spherical_roller_3k.spec import ThreeCurveSpec, ratios
from cadgen.mechanisms.reducers.spherical_roller_3k.stackup import ThreeCurveStackup

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _assemble(design: Design[Reducer]) -> Model:
    from cadgen.mechanisms.reducers.spherical_roller_3k.assembly import assemble

    return assemble(design)


def _draw_race(design: Design[Reducer]) -> "Figure":
    from cadgen.mechanisms.reducers.race.picture import race_picture

    race = design.dimensions.race
    fixed = "also crosses itself" if design.values["fixed_race_self_intersects"] else "does not cross itself"
    remark = f"This is the output cam's race: it has only the upper flank. The fixed cam's {fixed}."
    return race_picture(
        design.name,
        output_curve(race),
        race.roller_radius_mm,
        race.clearance_mm,
        race.cam_bore_mm,
        race.rollers,
        remark,
    )


THREE_CURVE = Mechanism(
    spec_type=ThreeCurveSpec,
    size=partial(size, cycle_of=ThreeCurveCycle, stackup_of=ThreeCurveStackup),
    stack_up=ThreeCurveStackup.of,
    analyze=analyze,
    assemble=_assemble,
    draw_race=_draw_race,
    goals=reducer_goals(
        Variable("sphere_radius_mm", 0.28, 0.46, step=0.25, per="housing_diameter_mm"),
        Variable("amplitude_mm", 0.008, 0.2, step=0.05, per="sphere_radius_mm"),
        Variable("roller_radius_mm", 0.04, 0.2, step=0.25, per="sphere_radius_mm"),
    ),
    lineup=Lineup(ratios, (Form({"layout": "flange"}),), (*SIZE, "sphere_radius_mm"), ratio_keys=("ratio", "rollers")),
)
