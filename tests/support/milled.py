"""What a ball cutter's moves do to a finished solid, worked out without the product's tool paths."""

import re

import numpy as np
from reference import points_on
from scipy.spatial import KDTree


def stated(text, words):
    return float(re.search(words.upper() + r" ([\d.]+\d|\d)", text)[1])


def moves_in(text):
    """Rows of x, y, z and whether the move to there is a rapid one."""
    place, rapid, rows = {}, True, []
    for line in re.sub(r"\(.*\)|G28.*", "", text).splitlines():
        words = re.findall(r"([A-Z])(-?[\d.]+)", line)
        rapid = ("G", "0") in words or (rapid and ("G", "1") not in words)
        moved = {letter: float(value) for letter, value in words if letter in "XYZ"}
        place |= moved
        if moved and len(place) == 3:
            rows.append((place["X"], place["Y"], place["Z"], rapid))
    return np.array(rows)


def on_table(model, milling, count):
    """Points on every face of the part as it lies on the table, and which of them are on a milled face."""
    faces = model.parts[milling.part].solid.Faces()
    clouds = [points_on(face, count, seed) for seed, face in enumerate(faces)]
    milled = [np.full(len(cloud), face.geomType() == "BSPLINE") for face, cloud in zip(faces, clouds, strict=True)]
    points = np.vstack(clouds) * ((1, -1, -1) if milling.turned_over else 1) - (0, 0, milling.back_z_mm)
    return points, np.concatenate(milled)


def gaps_to_cutter(points, moves, radius):
    """From each point to the nearest that the ball, or the shank above it, ever comes. Negative in a gouge."""
    corners = moves[:, :3] + (0, 0, radius)
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1)))
    stations = np.union1d(lengths, np.arange(0, lengths[-1], 0.03 * np.sqrt(radius)))
    centers = np.column_stack([np.interp(stations, lengths, column) for column in corners.T])
    plan = KDTree(centers[:, :2])
    gaps = []
    for point in points:
        offsets = centers[plan.query_ball_point(point[:2], radius + 0.3)] - point
        offsets[:, 2] = np.maximum(offsets[:, 2], 0)
        gaps.append(np.sqrt(np.einsum("ij,ij->i", offsets, offsets).min(initial=np.inf)) - radius)
    return np.array(gaps)


def gouge_and_scallop(model, milling, programs, count=8):
    """`programs` holds each program's text and its moves."""
    points, milled = on_table(model, milling, count)
    gaps = np.min([gaps_to_cutter(points, moves, stated(text, "mill, diameter") / 2) for text, moves in programs], 0)
    return -gaps.min(), gaps[milled].max()


def programs_of(folder, part, suffix=".ngc"):
    paths = [folder / "cnc" / f"{name}{suffix}" for name in (part, f"{part}_parting")]
    return [path for path in paths if path.exists()]
