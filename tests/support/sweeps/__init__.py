"""For each mechanism, the random designs that the slow sweep builds."""

import random

from cadgen.catalog.motors import MOTORS

PROCESSES = ("machined", "fdm", "resin", "sls")


def cased(seed, attempt, smallest_mm, metal_nm, plastic_nm):
    """A generator, and a duty for a reducer that carries these torques in 100 mm."""
    generator = random.Random(f"{seed}/{attempt}")
    process, housing_mm = PROCESSES[seed % 4], round(smallest_mm * (300 / smallest_mm) ** generator.random())
    rated_nm = (metal_nm if process == "machined" else plastic_nm) * (housing_mm / 100) ** 3
    return generator, {
        "process": process,
        "housing_diameter_mm": housing_mm,
        "output_torque_nm": round(rated_nm * generator.uniform(0.1, 1.1), 3),
        "input_speed_rpm": 1500 if process == "machined" else 300,
    }


def flanged(module, seed, attempt):
    """A reducer's draw in the flange layout, on no motor or any of about its size. Most two-link ones are slotted."""
    generator = random.Random(f"flange/{module.TEMPLATE}/{seed}/{attempt}")
    settings = {key: value for key, value in module.draw(seed, attempt).items() if not key.endswith(("_deg", "_drive"))}
    motors = [name for name, motor in MOTORS.items() if motor.side_mm <= 1.6 * settings["housing_diameter_mm"]]
    slotted = {"coupling": "slotted"} if "coupling" in settings and seed % 3 else {}
    return settings | slotted | {"layout": "flange", "motor_flange": generator.choice(["none", *motors])}
