"""The three-curve reducer through a cycle, after its published sizing step by step."""

from cadgen.core.design import Analysis, Design
from cadgen.elements import mass
from cadgen.elements.calculation import Sheet
from cadgen.elements.fastening import DowelSet, ScrewSet
from cadgen.elements.mass import Piece
from cadgen.geometry.transforms import Array
from cadgen.mechanisms.reducers.nutating.analysis import generator_pieces, summarize
from cadgen.mechanisms.reducers.nutating.cycle import Cycle
from cadgen.mechanisms.reducers.race.center_curve import CenterCurve, groove_moments
from cadgen.mechanisms.reducers.spherical_roller_3k.loads import lay_out_meshes, output_curve
from cadgen.mechanisms.reducers.spherical_roller_3k.sizing import Reducer

_PUBLISHED = (
    ("Ratio", "i = (Z3 + 1) Z2/(Z2 - Z3)", "", "ratio"),
    ("Tilt", "Θ = A/R", "rad", "tilt_rad"),
    ("Friction angle", "ψ = atan(f3)", "rad", ""),
    ("Mean slope of the fixed cam", "α3 = atan(2 A Z3/(π R))", "rad", "race_slope_rad"),
    ("Mean slope of the output cam", "α2 = atan(2 A Z2/(π R))", "rad", "output_slope_rad"),
    ("The fixed cam's slope less friction", "β = max(α3 - ψ, 0.002)", "rad", ""),
    (
        "Efficiency",
        "η = sin(β) sin(α2 + ψ) sin(α2 - α3)/(sin(max(α3, β)) sin(α2) sin(α2 - α3 + 2 ψ))",
        "",
        "efficiency",
    ),
    ("Input torque", "T1 = T2/(i η)", "N·m", "input_torque_nm"),
    (
        "Force on the output cam",
        "F2 = 2000 T2/((1 + cos(Θ)) R n (1.6 - 0.1 g) max(Kp, 0.02) sin(α2 + ψ))",
        "N",
        "output_cam_force_n",
    ),
    ("Force on the fixed cam", "F3 = F2 sin(α2 + ψ)/sin(β)", "N", "fixed_cam_force_n"),
    ("Axial force on the generator", "Fz = F2 sin(α2 - α3 + 2 ψ)/sin(β)", "N", "axial_force_n"),
)


def cycle_of(reducer: Reducer) -> Cycle:
    generator = reducer.generator
    meshes, _ = lay_out_meshes(
        reducer.manufacturing, reducer.race, reducer.ratio, generator.land_radius_mm, generator.seated_length_mm
    )
    return Cycle.of(reducer, meshes, reducer_pieces(reducer))


def analyze(design: Design[Reducer]) -> Analysis:
    reducer = design.dimensions
    sheet, figures = Sheet("Given"), {**design.inputs, **design.values}
    sheet.give(
        figures,
        ("Output torque", "T2", "N·m", "output_torque_nm"),
        ("Input speed", "n1", "rpm", "input_speed_rpm"),
        ("Rollers", "n", "", "rollers"),
        ("Waves of the fixed cam", "Z3", "", "periods"),
        ("Waves of the output cam", "Z2", "", "output_periods"),
        ("Sphere radius", "R", "mm", "sphere_radius_mm"),
        ("Amplitude", "A", "mm", "amplitude_mm"),
        ("Friction in the races", "f3", "", "race_friction"),
        ("Accuracy grade", "g", "", "accuracy_grade"),
        ("Share of rollers that can carry one way, from the real flanks", "Kp", "", "loaded_share"),
    )
    sheet.calculate("Published method", figures, *_PUBLISHED)
    return summarize(design, cycle_of(reducer), sheet)


def reducer_pieces(reducer: Reducer) -> list[Piece]:
    race, housing, density = reducer.race, reducer.housing, reducer.manufacturing.materials["cam"].density_kg_m3
    cams, joint = housing.cams, housing.joint
    assert housing.cam_screws

    def cam(curve: CenterCurve, outside_mm: float, length_mm: float, screws: ScrewSet, dowels: DowelSet) -> Array:
        groove = groove_moments(curve, race.groove_radius_mm, cams.bore_mm, -race.gap_mm / 2)
        holes = mass.threaded_holes(screws) + mass.dowel_holes(dowels, length_mm, -1)
        return mass.ring(outside_mm, cams.bore_mm, race.gap_mm / 2, length_mm) - groove - holes

    fixed = cam(race.curve, cams.outer_diameter_mm, cams.half_length_mm, housing.cam_screws, cams.dowels)
    output = cam(output_curve(race), race.cam_outer_diameter_mm, joint.z_mm, joint.screws, joint.dowels)
    return [
        Piece("cam", "casing", fixed, density),
        Piece("output_cam", "output", output, density),
        *generator_pieces(reducer),
        *housing.pieces(),
    ]
