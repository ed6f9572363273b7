"""Photographs a design in the report's 3D view. Needs the dev extra, and Chromium or Chrome on PATH.

python docs/images/photograph.py spherical-roller-compact -o docs/images/reducer.png --whole cam_1 \\
    --hide motor,motor_screw --yaw 28 --pitch 18 --width 900
python docs/images/photograph.py output/gearbox/report.html -o open.png --explode 1 --section none
"""

import argparse
import base64
import io
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageChops, ImageOps
from playwright.sync_api import Page, sync_playwright

import cadgen

_LARGEST_BYTES = 400_000
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"]
_SET = "(control, value) => { control.value = value; control.dispatchEvent(new Event('input')); }"
_KEEP_WHOLE = "names => reportViewer.pieces.forEach((piece) => (piece.wholeInCutaway ||= names.includes(piece.name)))"
_DRAW = """([yaw, pitch, width, height]) => {
    const { orbit, renderer } = reportViewer;
    Object.assign(orbit, { yawDeg: yaw ?? orbit.yawDeg, pitchDeg: pitch ?? orbit.pitchDeg });
    renderer.setDrawingBufferSize(width, height, 1);
    HATCH_PIXELS.value = width / 150;
    reportViewer.fit();
    reportViewer.draw();
    return renderer.domElement.toDataURL();
}"""


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("design", help="a template, a design file, or a report.html that is already built")
    parser.add_argument("-o", dest="file", type=Path, help="the PNG to write; default: output/NAME.png")
    parser.add_argument("--angle", type=float, metavar="DEG", help="input angle")
    parser.add_argument("--explode", type=float, metavar="0..1")
    parser.add_argument("--section", choices=("none", "x", "y", "z"), help="cut all parts across this axis")
    parser.add_argument("--at", type=float, metavar="MM", help="where along that axis")
    parser.add_argument("--cutaway", action="store_true", help="let --section leave the moving parts whole")
    parser.add_argument("--whole", default="", metavar="INSTANCES", help="more that a cutaway leaves whole")
    parser.add_argument("--hide", default="", metavar="PARTS", help="names between commas")
    parser.add_argument("--race", choices=("whole", "crest"), help="the race view")
    parser.add_argument("--yaw", type=float, metavar="DEG")
    parser.add_argument("--pitch", type=float, metavar="DEG")
    parser.add_argument("--width", type=int, default=1600, metavar="PIXELS")
    return parser.parse_args()


def work_controls(page: Page, options: argparse.Namespace) -> None:
    for key in ("angle", "explode", "section", "at"):
        if getattr(options, key) is not None:
            page.eval_on_selector("#offset" if key == "at" else f"#{key}", _SET, getattr(options, key))
    if options.section not in (None, "none"):
        page.set_checked("#cutaway", options.cutaway)
    page.evaluate(_KEEP_WHOLE, options.whole.split(","))
    for name in filter(None, options.hide.split(",")):
        if not (box := page.query_selector(f'#part-boxes [value="{name}"]')):
            sys.exit(f"No part is named {name}.")
        box.uncheck()
    if options.race:
        if not (button := page.query_selector('#views [value="0"]')):
            sys.exit("This design has no race.")
        button.click()
    if options.race == "crest":
        page.check("#follow")
        page.click("#crest")


def photograph(report: Path, executable: str, options: argparse.Namespace) -> Image.Image:
    """Larger than is asked for, so that scaling it down smooths the lines."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=executable, args=_FLAGS).new_page()
        page.goto(report.resolve().as_uri())
        page.evaluate("reportViewer.redraw = () => {}")  # software drawing is slow, and only the last picture counts
        work_controls(page, options)
        address = page.evaluate(_DRAW, [options.yaw, options.pitch, round(1.6 * options.width), options.width])
    return Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))).convert("RGB")


def save(picture: Image.Image, path: Path, width: int) -> None:
    """Trimmed to an even margin. A file that comes out large is saved again with fewer tones."""
    picture = picture.crop(ImageChops.invert(picture).getbbox())
    picture = ImageOps.expand(picture, max(picture.size) // 40, "white")
    picture = ImageOps.contain(picture, (width, width), Image.Resampling.LANCZOS)
    path.parent.mkdir(parents=True, exist_ok=True)
    for step in (1, 2, 3, 4):
        picture.point([255 - (255 - tone) // step * step for tone in range(256)] * 3).save(path, optimize=True)
        if path.stat().st_size <= _LARGEST_BYTES:
            break


def main() -> None:
    options = parse()
    executable = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if executable is None:
        sys.exit(f"None of {', '.join(_BROWSERS)} is on PATH.")
    report = Path(options.design)
    with tempfile.TemporaryDirectory() as folder:
        if report.suffix != ".html":
            try:
                report = (
                    cadgen.build(options.design, folder, only="report", angle_deg=options.angle or 0) / "report.html"
                )
            except cadgen.CadgenError as error:
                sys.exit(str(error))
        picture = photograph(report, executable, options)
    path = options.file or Path("output", f"{Path(options.design).stem}.png")
    save(picture, path, options.width)
    print(path)


if __name__ == "__main__":
    main()
