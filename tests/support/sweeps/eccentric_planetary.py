"""Planetary gears: rings of 36 to 80 teeth that turn the output either way, in every process."""

import random

from sweeps import PROCESSES

TEMPLATE = "eccentric-planetary"
BUILT = 6


def draw(seed, attempt):
    generator = random.Random(f"{seed}/{attempt}")
    teeth = generator.randint(36, 80)
    return {
        "process": PROCESSES[seed % 4],
        "module_mm": None,
        "fixed_ring_teeth": teeth,
        "output_ring_teeth": teeth + generator.choice((-1, -1, 1, -2)),
        "planet_teeth": generator.randint(10, max(10, teeth // 4)),
        "output_torque_nm": round(generator.uniform(1, 40 if seed % 4 == 0 else 4), 1),
        "input_speed_rpm": 300,
        "motor_flange": generator.choice(("none", "nema17")),
    }
