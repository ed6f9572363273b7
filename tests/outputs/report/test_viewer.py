"""report.html in Chromium: every control works, by mouse and by finger, with no script error and no request."""

import dataclasses
import json
import shutil
from contextlib import contextmanager

import numpy as np
import pypdfium2
import pytest
from report_toys import crowd, linkage, made_up_analysis, page_of
from toy import toy_model

from cadgen.geometry.transforms import apply

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"]
DESKTOP = {"viewport": {"width": 800, "height": 500}}
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
PICTURE = """async () => {
    await new Promise(requestAnimationFrame);
    const copy = new OffscreenCanvas(160, 80).getContext("2d");
    copy.drawImage(document.getElementById("canvas"), 0, 0, 160, 80);
    return JSON.stringify([...copy.getImageData(0, 0, 160, 80).data]);
}"""

pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium or Chrome on PATH, so the report is not opened")


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="no playwright, so the report is not opened")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=FLAGS)


@contextmanager
def opened(browser, path, screen=DESKTOP, anchor=""):
    page, faults = browser.new_page(**screen), []
    page.set_default_timeout(120_000)
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda request: request.url != path.as_uri() and faults.append(request.url))
    page.goto(path.as_uri() + anchor)
    yield page
    page.close()
    assert not faults


@pytest.fixture
def show(browser, tmp_path):
    def show(*arguments, screen=DESKTOP, anchor="", **more):
        (tmp_path / "report.html").write_text(page_of(*arguments, **more), encoding="utf-8")
        return opened(browser, tmp_path / "report.html", screen, anchor)

    return show


def picture(page):
    return np.array(json.loads(page.evaluate(PICTURE))).reshape(80, 160, 4)[..., :3]


def changed_share(first, second):
    return (np.abs(first - second).max(axis=2) > 12).mean()


def set_value(page, key, value):
    page.eval_on_selector(key, "(it, value) => { it.value = value; it.dispatchEvent(new Event('input')); }", value)


def drag(page, *keys):
    page.hover("#canvas", position={"x": 200, "y": 150})
    box = page.locator("#canvas").bounding_box()
    for key in keys:
        page.keyboard.down(key)
    page.mouse.down()
    page.mouse.move(box["x"] + 260, box["y"] + 170)
    page.mouse.up()
    for key in keys:
        page.keyboard.up(key)


def play(page):
    start = float(page.input_value("#angle"))
    page.click("#play")
    page.wait_for_function(f"() => Math.abs(reportViewer.state.angleDeg - {start}) > 25")
    page.click("#play")


def swipe(page, *strokes):
    """Each finger goes from one place in the window to another. The browser decides whether that scrolls."""
    session, path = page.context.new_cdp_session(page), np.linspace(*np.swapaxes(strokes, 0, 1), 4).tolist()
    for kind, places in zip(("Start", "Move", "Move", "Move", "End"), [*path, []], strict=True):
        fingers = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(places)]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})


def unfolded(page):
    return page.eval_on_selector_all("section:has(> [open])", "all => all.map((each) => each.id)")


def drawn_box(page):
    """The left top and right bottom of what is drawn, in the window."""
    box = page.locator("#canvas").bounding_box()
    places = np.argwhere((picture(page) < 250).any(axis=2))[:, ::-1]
    shares = np.array([places.min(axis=0), places.max(axis=0) + 1]) / (160, 80)
    return shares * (box["width"], box["height"]) + (box["x"], box["y"])


def assert_each_changes_the_picture(page, actions):
    before = picture(page)
    for name, act in actions.items():
        act()
        after = picture(page)
        assert changed_share(before, after) > 0.002, name
        before = after


def assert_poses_are_the_models(page, model, angles_deg, tolerance_mm):
    corners = {
        name: np.array([vertex.toTuple() for vertex in part.solid.Vertices()]) for name, part in model.parts.items()
    }
    for angle in angles_deg:
        shown = page.evaluate("angle => reportViewer.pieces.map((piece) => piece.poseAt(angle).elements)", angle)
        for instance, exact, matrix in zip(model.instances, model.poses(angle).values(), shown, strict=True):
            points = corners[instance.part.name]
            assert np.abs(apply(np.reshape(matrix, (4, 4)).T, points) - apply(exact, points)).max() < tolerance_mm


def test_the_example(browser, example_folder, example_model):
    with opened(browser, example_folder / "report.html") as page:
        assert page.is_hidden("#notice")
        assert_poses_are_the_models(page, example_model, (0, 7, 191, 2345.6, 4315), 0.03)
        assert_each_changes_the_picture(
            page,
            {
                "angle": lambda: set_value(page, "#angle", 170),
                "cut all": lambda: page.uncheck("#cutaway"),
                "explode": lambda: set_value(page, "#explode", 1),
                "race": lambda: page.click("#views >> text=Race"),
                "follow": lambda: page.check("#follow"),
                "crest": lambda: page.click("#crest"),
            },
        )
        assert page.text_content("#stretch") == "Roller on a crossing"
        angle = float(page.input_value("#angle"))
        height_mm = example_model.poses(angle)["roller_01"][2, 3]
        assert abs(height_mm) == pytest.approx(np.abs(example_model.tracks[0].points[:, 2]).max(), abs=0.001)
        red, green, _ = picture(page).transpose(2, 0, 1)
        assert (red > 2 * green).mean() > 0.005
        set_value(page, "#angle", angle + 90)
        assert page.text_content("#stretch") == "Roller on intact flanks"


def test_every_control_changes_the_picture(show):
    with show(toy_model()) as page:
        assert page.is_hidden("#views")
        assert unfolded(page) == ["model", "checks", "inputs", "parts", "assembly"]
        assert_each_changes_the_picture(
            page,
            {
                "orbit": lambda: drag(page),
                "pan": lambda: drag(page, "Shift"),
                "zoom": lambda: (
                    page.mouse.wheel(0, -150),
                    page.wait_for_function("() => reportViewer.orbit.zoom > 1"),
                ),
                "keys": lambda: page.keyboard.press("ArrowLeft"),
                "reset": lambda: page.click("#reset"),
                "scrub": lambda: page.click("#angle", position={"x": 60, "y": 8}),
                "play": lambda: play(page),
                "section": lambda: page.select_option("#section", "y"),
                "offset": lambda: set_value(page, "#offset", 6),
                "cutaway": lambda: page.check("#cutaway"),
                "explode": lambda: set_value(page, "#explode", 1),
                "hide": lambda: page.uncheck("#part-boxes [value=disk]"),
                "show all": lambda: page.check("#all-parts"),
                "hide all": lambda: page.uncheck("#all-parts"),
            },
        )
        assert (picture(page) == 255).all()


def test_a_section_is_capped(show):
    """Seen square on, a cut box has the same outline as before. Uncapped, it would show nothing."""
    with show(toy_model(without=("ball", "disk", "pin"))) as page:
        page.evaluate("Object.assign(reportViewer.orbit, { yawDeg: 0, pitchDeg: 0 }); reportViewer.fit()")
        whole = picture(page)
        page.select_option("#section", "y")
        cut = picture(page)
        assert changed_share(whole, cut) > 0.05
        assert ((whole.min(axis=2) < 200) == (cut.min(axis=2) < 200)).mean() > 0.98


def test_a_long_flat_linkage_fills_the_view_and_swings(show):
    model = linkage()
    with show(model, angle_deg=20) as page:
        assert page.text_content("#angle-shown") == "20.0°"
        columns = np.flatnonzero((picture(page) < 250).any(axis=(0, 2)))
        assert 0 < columns[0] < 25 and 135 < columns[-1] < 159
        assert_poses_are_the_models(page, model, (-35, -34.1, 3.3, 34.6, 35), 0.25)
        angles = page.evaluate("[0, 60, 80, 150].map((travel) => reportViewer.motion.angleAfter(travel))")
        assert angles == [-35, 25, 25, -25]


def test_many_bodies_and_a_long_cycle(show):
    model = crowd()
    with show(model) as page:
        assert "of the cycle's 216 turns" in page.text_content("#span-note")
        assert_poses_are_the_models(page, model, (3, 777.7, float(page.get_attribute("#angle", "max")) - 2), 0.05)


def test_a_users_text_stays_text(show):
    text = """</script></title><b id="mine">"Bob's" &amp; <!-- привод"""
    toy = toy_model(material=text)
    design = dataclasses.replace(toy.design, name=text, inputs={**toy.design.inputs, "cam_material": text})
    with show(dataclasses.replace(toy, design=design), made_up_analysis(text)) as page:
        assert page.text_content("h1") == text
        assert page.title().startswith(text)
        assert all(text in page.text_content(key) for key in ("#parts", "#inputs", "#analysis", "#plots"))
        assert page.locator("#mine").count() == 0
        assert page.is_hidden("#notice")


def test_paper_has_the_picture_and_no_controls(show):
    with show(toy_model(), made_up_analysis()) as page:
        on_screen = picture(page)
        page.emulate_media(media="print")
        assert page.is_hidden("#play") and page.is_hidden("nav")
        assert page.is_visible("#canvas")
        assert (on_screen < 250).any() and changed_share(on_screen, picture(page)) == 0
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_example_fits_a_phone(browser, example_folder):
    with opened(browser, example_folder / "report.html", PHONE) as page:
        assert unfolded(page) == ["model"]
        assert page.evaluate("document.documentElement.scrollHeight") < 4 * 740
        assert page.is_visible("#hint .touch") and page.is_hidden("#hint .mouse")
        page.eval_on_selector_all("details", "all => all.forEach((each) => (each.open = true))")
        too_wide = """all => all.filter((each) => each.getBoundingClientRect().right > 360
            || each.scrollWidth > each.clientWidth + 1).map((each) => each.outerHTML.slice(0, 80))"""
        assert page.eval_on_selector_all("html, body :is(div, p, li, td, dd, img, label, button)", too_wide) == []
        sizes = "all => all.filter((it) => it.offsetWidth).map((it) => Math.min(it.offsetWidth, it.offsetHeight))"
        assert min(page.eval_on_selector_all("summary, button, select, label, [type=range]", sizes)) >= 44


def test_fingers_turn_pinch_pan_and_scroll(show):
    with show(toy_model(), screen=PHONE, anchor="#model") as page:
        page.evaluate("reportViewer.orbit.magnify(0.4); reportViewer.draw()")  # so that all of it stays in view
        scrolled, start = page.evaluate("scrollY"), drawn_box(page)
        middle, apart, shift = start.mean(axis=0) + 20, np.array([30, 0]), np.array([25, 35])
        swipe(page, (middle - apart, middle - 2 * apart), (middle + apart, middle + 2 * apart))
        pinched = drawn_box(page)
        assert pinched == pytest.approx(middle + 2 * (start - middle), abs=9)  # two rows of the picture
        swipe(page, *((each, each + shift) for each in (middle - apart, middle + apart)))
        assert drawn_box(page) == pytest.approx(pinched + shift, abs=5)
        angles = "[reportViewer.orbit.yawDeg, reportViewer.orbit.pitchDeg]"
        yaw, pitch = page.evaluate(angles)
        swipe(page, (middle, middle + np.array([-25, 100])))
        assert page.evaluate(angles) == pytest.approx([yaw + 10, pitch + 40], abs=0.5)
        assert page.evaluate("[scrollY, visualViewport.scale]") == [scrolled, 1]
        swipe(page, ((180, 600), (180, 720)))
        page.wait_for_function(f"() => scrollY < {scrolled - 50}")


def test_a_fold_opens_by_tap_by_link_and_on_paper(show):
    with show(toy_model(), made_up_analysis(), screen=PHONE, anchor="#inputs") as page:
        assert unfolded(page) == ["model", "inputs"]
        assert page.locator("#inputs h2").bounding_box()["y"] < 48
        page.tap("#inputs summary")
        page.tap("#parts summary")
        page.evaluate("location.hash = 'checks'")
        page.wait_for_selector("#checks table")
        assert unfolded(page) == ["model", "checks", "parts"]
        text = "".join(sheet.get_textpage().get_text_range() for sheet in pypdfium2.PdfDocument(page.pdf()))
        assert all(each in text for each in ("remark plain", "caption plain", "60000/40", "Lay the disk on the ball."))
        assert unfolded(page) == ["model", "checks", "parts"]
