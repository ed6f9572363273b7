"""For each mechanism, the random designs that the slow sweep builds."""

import random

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
