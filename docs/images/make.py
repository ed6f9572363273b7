"""Draws the manual's pictures from cadgen's own models. Name some, or none for all. Needs the dev extra.

python docs/images/make.py two-link.png compact.gif
"""

import argparse
import tempfile
from functools import cache, partial
from pathlib import Path

import numpy as np
import pypdfium2
from pictures import FILMS, STILLS
from PIL import Image, ImageOps
from views import Subject, View, film, still

import cadgen
from cadgen.solids.meshing.mesh import mesh_solid, rough_size_mm

_FOLDER = Path(__file__).parent
_FRAMES, _FRAME_MS = 40, 50


@cache
def subject_of(design: str) -> Subject:
    model = cadgen.model(_FOLDER / design if design.endswith(".toml") else design)
    solids = {name: part.solid for name, part in model.parts.items()}
    return Subject(model, {name: mesh_solid(solid, rough_size_mm(solid) / 4000) for name, solid in solids.items()})


def _in_few_colors(picture: Image.Image, count: int = 255) -> Image.Image:
    return picture.convert("RGB").quantize(count, dither=Image.Dither.NONE)


def save_still(design: str, views: list[View], path: Path) -> None:
    """The views stand one above the other."""
    pictures = [ImageOps.expand(still(subject_of(design), view), (0, 10), "white") for view in views]
    _in_few_colors(Image.fromarray(np.vstack(pictures))).save(path, optimize=True)


def save_film(design: str, views: list[View], path: Path) -> None:
    """The views stand side by side, through one turn of the input."""
    films = [film(subject_of(design), view, [360 * index / _FRAMES for index in range(_FRAMES)]) for view in views]
    frames = [Image.fromarray(np.hstack(pictures)) for pictures in zip(*films, strict=True)]
    palette = _in_few_colors(Image.fromarray(np.vstack(frames[:: _FRAMES // 3])))
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(path, save_all=True, append_images=rest, duration=_FRAME_MS, loop=0, optimize=True)


def save_race_check(path: Path) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Image.open(cadgen.race("spherical-roller", Path(folder, path.name))) as picture,
    ):
        _in_few_colors(picture, 128).save(path, optimize=True)


def save_drawing(path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        sheet = (
            cadgen.build(subject_of("spherical-roller-compact").model, folder, only="drawings") / "drawings/crank.pdf"
        )
        page = pypdfium2.PdfDocument(sheet.read_bytes())[0]
    _in_few_colors(page.render(scale=1800 / page.get_width()).to_pil(), 16).save(path, optimize=True)


def main() -> None:
    savers = {"race-check.png": save_race_check, "drawing.png": save_drawing}
    for table, save in ((STILLS, save_still), (FILMS, save_film)):
        savers |= {name: partial(save, design, views) for name, (design, *views) in table.items()}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(savers))
    names = parser.parse_args().names or list(savers)
    if unknown := [name for name in names if name not in savers]:
        parser.error(f"no picture is named {unknown[0]}. There are: {', '.join(savers)}")
    for name in names:
        savers[name](_FOLDER / name)
        print(_FOLDER / name)


if __name__ == "__main__":
    main()
