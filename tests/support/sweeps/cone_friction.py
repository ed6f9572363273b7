"""Cone drives: large radii 25 to 150 mm, both pairings and every process."""

import random

from sweeps import PROCESSES

TEMPLATE = "cone-friction"


def draw(seed, attempt):
    generator = random.Random(f"{seed}/{attempt}")
    large = generator.randint(25, 150)
    return {
        "process": PROCESSES[seed % 4],
        "pairing": "metal-metal" if seed % 8 == 0 else "metal-nonmetal",
        "large_radius_mm": large,
        "small_radius_mm": round(large * generator.uniform(0.3, 0.9)),
        "length_mm": round(large * generator.uniform(0.6, 3.5)),
        "output_torque_nm": round(8 * (large / 60) ** 3 * generator.uniform(0.05, 1), 2),
    }
