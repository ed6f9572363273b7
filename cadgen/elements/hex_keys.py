"""The keys that turn socket screws."""

from dataclasses import dataclass


@dataclass(frozen=True)
class HexKey:
    """An L-key. Its arms are measured over the outside of the bend."""

    size_mm: float  # across the flats
    short_arm_mm: float
    long_arm_mm: float
    extra_long_arm_mm: float  # of the standard's longest series


# ISO 2936, as the FreeCAD Fasteners workbench tabulates it. The smallest has no longer series.
_KEYS = (
    HexKey(0.9, 11, 33, 33),
    HexKey(1.3, 13, 41, 81),
    HexKey(1.5, 15.5, 46.5, 91.5),
    HexKey(2, 18, 52, 102),
    HexKey(2.5, 20.5, 58.5, 114.5),
    HexKey(3, 23, 66, 129),
    HexKey(4, 29, 74, 144),
    HexKey(5, 33, 85, 165),
    HexKey(6, 38, 96, 186),
    HexKey(8, 44, 108, 208),
    HexKey(10, 50, 122, 234),
    HexKey(12, 57, 137, 262),
    HexKey(14, 70, 154, 294),
    HexKey(17, 80, 177, 337),
)
# By the thread's diameter, for ISO 4029. A set screw's socket lies within its thread, so it is not a cap screw's.
SET_SCREW_SOCKETS_MM = {2: 0.9, 2.5: 1.3, 3: 1.5, 4: 2, 5: 2.5, 6: 3, 8: 4, 10: 5, 12: 6, 16: 8, 20: 10}


def hex_key(socket_mm: float) -> HexKey:
    """The key of this size, or else the next larger, or the largest."""
    return next((key for key in _KEYS if key.size_mm >= socket_mm), _KEYS[-1])
