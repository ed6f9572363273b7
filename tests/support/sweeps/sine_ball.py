"""Sine-ball reducers: ratios 3 to 12, housings 45 to 300 mm, and every process, body and motor flange."""

from sweeps import cased

TEMPLATE = "sine-ball"


def draw(seed, attempt):
    generator, duty = cased(seed, attempt, 45, 15, 0.1)
    return {
        **duty,
        "ratio": generator.randint(3, 12),
        "rolling_body": "roller" if seed % 3 == 1 else "ball",
        "motor_flange": generator.choice(("none", "none", "nema17", "nema23")),
    }
