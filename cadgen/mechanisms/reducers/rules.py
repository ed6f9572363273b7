"""What any reducer is checked for, and what to change when a check fails."""

from cadgen.core.check import Rule, room

BIGGER = "Raise housing_diameter_mm"
LIGHTER = f"{BIGGER}, or lower output_torque_nm"
FLATTER = f"{BIGGER}, or lower amplitude_mm"
# Checks that a larger housing mends with the same parts inside.
OF_THE_HOUSING = ("housing_wall", "motor_room", "motor_size")


def load(name: str, subject: str, unit: str, other_input: str = "", exponent: float = 1) -> Rule:
    remedy = f"{LIGHTER}, or {other_input}" if other_input else LIGHTER
    return Rule(name, subject, unit, "at most", "load", remedy, exponent)


def shaft_load(name: str, subject: str, unit: str, diameter: str) -> Rule:
    """Sizing thickens a shaft as far as there is room, unless its `diameter` is pinned."""
    return load(name, subject, unit).if_pinned(**{diameter: f"Raise {diameter} or lower output_torque_nm"})


def shaft_room(name: str, subject: str, diameter: str, remedy: str = BIGGER) -> Rule:
    return room(name, subject, remedy).if_pinned(**{diameter: f"Lower {diameter}"})


INPUT_SHAFT, OUTPUT_SHAFT = "input_shaft_diameter_mm", "output_shaft_diameter_mm"
ROLLER_COUNT = Rule("roller_count", "The number of rollers", "", "at least", "fit", "Raise ratio: two rollers stall")
SMOOTH_RUNNING = Rule("smooth_running", "The number of rollers", "", "at least", "advice", "Raise ratio")
DRIVING_ROLLERS = Rule(
    "driving_rollers",
    "The least number of rollers that drive",
    "",
    "at least",
    "fit",
    "Lower roller_radius_mm",
).if_pinned(cam_bore_mm="Remove cam_bore_mm", amplitude_mm="Raise amplitude_mm")
SELF_LOCKING = Rule(
    "self_locking", "The race's mean slope", "rad", "at least", "fit", "Raise amplitude_mm or lower race_friction"
)
RACE_CLEARANCE = Rule("race_clearance", "The race's clearance", "mm", "at most", "fit", "Lower race_clearance_mm")
CONTACT_STRESS = load(
    "contact_stress", "The race's contact stress", "MPa", "harden cam_material and roller_material", 1 / 3
)
MAX_LENGTH = Rule(
    "max_length", "The overall length", "mm", "at most", "fit", "Raise max_length_mm, or lower output_torque_nm"
)
SPEED = Rule("input_speed", "The input speed", "rpm", "at most", "advice", "Lower input_speed_rpm")

INPUT_ROD = Rule(
    "input_rod",
    "The input shaft's difference from a stock rod",
    "mm",
    "at most",
    "fit",
    "Set input_shaft_diameter_mm to 5, 6, 8, 10, 12, 15, 20, 25 or 30",
)
INPUT_TORSION = shaft_load("input_shaft_torsion", "The input shaft's torsion", "MPa", INPUT_SHAFT)
INPUT_BENDING = load(
    "input_shaft_bending", "The input shaft's bending stress", "MPa", "strengthen input_shaft_material"
)
INPUT_BEARING_ROOM = shaft_room("input_bearing_room", "The wall around the input bearing", INPUT_SHAFT)
PILOT_BEARING = load("pilot_bearing", "The load on the pilot bearing", "N")
INPUT_BEARING = load("input_bearing", "The load on the input bearing", "N")

OUTPUT_TORSION = shaft_load("output_shaft_torsion", "The output shaft's torsion", "MPa", OUTPUT_SHAFT)
OUTPUT_BEARING_ROOM = shaft_room("output_bearing_room", "The room around the output bearings", OUTPUT_SHAFT)
OUTPUT_KEY = shaft_load("output_key", "The pressure on the output key", "MPa", OUTPUT_SHAFT)
CAM_DOWELS = load("cam_dowels", "The utilization of the cams' dowels", "")
MOTOR_ROOM = room("motor_room", "The room around the motor's flange", f'{BIGGER} or set motor_flange = "none"')
COUPLER_ROOM = shaft_room("coupler_room", "The room for the motor's coupler", INPUT_SHAFT, 'Set motor_flange = "none"')
OUTPUT_FLANGE = shaft_room("output_flange", "The room for screws in the output flange", OUTPUT_SHAFT)
CAM_DOWEL_WALL = room("cam_dowel_wall", "The wall beside a cam's dowel", BIGGER)
DRIVEN_DOWELS = load("output_dowels", "The utilization of the output flange's dowels", "")
