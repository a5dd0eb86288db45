"""The report in headless Chromium, with software WebGL. Skipped without Chromium."""

import base64
import struct
import sys
import unittest
from xml.etree import ElementTree

import numpy as np
from browser import CHROMIUM, Browser
from driver import SKIPPED, Case, main
from support import BALL, BALL_RADIUS, MARKUP, skip_without_reports, write_case, write_scene

TAB, SHIFT = 9, 8
NO_WEBGL = """const real = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) {
    return kind === "2d" ? real.call(this, kind) : null;
};"""

# The colour that a canvas shows at a place in its own pixels, and in the 3D view at a point.
HELPERS = """
window.colourAt = (canvas, x, y) => {
    const copy = new OffscreenCanvas(1, 1).getContext("2d");
    copy.drawImage(canvas, -Math.floor(x), -Math.floor(y));
    return [...copy.getImageData(0, 0, 1, 1).data.slice(0, 3)];
};
window.seenAt = point => {
    const {canvas, camera} = page.view;
    page.view.draw();
    const {x, y} = page.view.local(point).project(camera);
    return colourAt(canvas, (1 + x) * canvas.width / 2, (1 - y) * canvas.height / 2);
};
window.texts = selector => [...document.querySelectorAll(selector)].map(e => e.textContent);
window.inSlice = (plane, point, across = 0) => {
    const [x, y] = page.frames[plane].pixel(point);
    return colourAt(byId("slices").querySelectorAll("canvas")[plane], x + across, y);
};
window.choose = (id, property, value, kind) => {
    byId(id)[property] = value;
    byId(id).dispatchEvent(new Event(kind));
};
window.settle = () => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
window.saved = id => new Promise(done => {
    window.download = (blob, query, ending) => {
        const reader = new FileReader();
        reader.onload = () => done([ending, reader.result.split(",")[1]]);
        reader.readAsDataURL(window.blob = blob);
    };
    byId(id).click();
});
"""


browser = None


def setUpModule():
    global browser
    browser = Browser(width=1000, height=800)
    unittest.addModuleCleanup(browser.close)


class Shown(Case):
    """One browser serves every test, and one report every test of a class."""

    @classmethod
    def setUpClass(cls):
        cls.maker = cls()
        Case.setUp(cls.maker)
        cls.addClassCleanup(cls.maker.doCleanups)
        cls.maker.make_report()
        cls.path = cls.maker.folder / "report.html"

    def setUp(self):
        self.js = browser.run

    def open(self, fragment=""):
        browser.resize(1000, 800)
        browser.open(self.path, fragment)
        self.js(HELPERS)


class Outcomes(Shown):
    def make_report(self):
        write_scene(self)
        self.bevel("report", "scene.json", "results.json", status=1)

    def check_words(self):
        self.assertEqual(self.js("texts('#rows td:nth-child(2)')"),
                         ["valid", "invalid", "misreported", "invalid", "infeasible", "unsolved"])
        self.assertEqual(self.js("texts('#rows td')")[:6],
                         [MARKUP, "valid", "125", "100", "25.0%", "50.0"])
        notes = self.js("texts('#rows td:last-child')")
        self.assertIn("fails the check", notes[1])
        self.assertIn("<b>walled in</b>", notes[4])
        self.assertIn("ran out of time", notes[5])
        self.assertEqual(self.js("texts('#legend label')")[0], MARKUP)
        self.assertEqual(self.js("[document.images.length, 'attacked' in window]"), [0, False])
        for words in ("2 plans here fail the check", "not a medical device"):
            self.assertIn(words, self.js("document.body.innerText"))

    def check_slices(self):
        """In an axial slice the patient's right is on the left, and the front is on top."""
        self.js("byId('depth').value = 25; byId('depth').dispatchEvent(new Event('input'))")
        self.assertIn("(0.0, 0.0, 25.0)", self.js("byId('tip').textContent"))
        for part, (right, front) in enumerate([(12, 0), (-14, 0), (0, 15), (0, -15), (-13, -13)]):
            seen, wanted = self.js(f"""{{
                const canvas = document.querySelector("#slices canvas");
                const scale = page.frames[0].scale;
                [colourAt(canvas, canvas.width / 2 - {right} * scale,
                          canvas.height / 2 - {front} * scale), rgb(page.parts[{part}].colour)]
            }}""")
            self.assertEqual(seen, wanted, part)

    def check_surface(self):
        radii = self.js(f"""{{
            const points = page.view.anatomy.children[0].geometry.attributes.position;
            Array.from({{length: points.count}}, (_, i) => vector([0, 0, 0])
                .fromBufferAttribute(points, i).distanceTo(page.view.local({BALL.tolist()})))}}""")
        # Within half the longest edge of a voxel.
        self.assertLess(max(abs(radius - BALL_RADIUS) for radius in radii), 0.6)
        red, green, blue = self.js(f"seenAt({BALL.tolist()})")
        # Its inner side, which a mirrored grid might turn outward, is darker than this.
        self.assertGreater(red, max(150, 1.4 * green, 1.4 * blue))
        red, green, blue = self.js("seenAt([0, 0, 8])")
        self.assertGreater(green, max(150, 1.4 * red))
        self.js("document.querySelector('#legend input').click()")
        self.assertEqual(self.js(f"seenAt({BALL.tolist()})"), [0, 0, 0])

    def check_orbit(self):
        before = self.js("page.view.camera.position.toArray()")
        for kind, x in (("mousePressed", 300), ("mouseMoved", 400), ("mouseReleased", 400)):
            browser.call("Input.dispatchMouseEvent", type=kind, x=x, y=500, button="left")
        self.assertGreater(abs(self.js("page.view.camera.position.x") - before[0]), 10)

    def check_every_query(self):
        for chart in ("clearance", "risk", "curvature", "roll", "time"):
            self.assertTrue(self.js(f"texts('#{chart}-chart .chosen').length"), chart)
        for row in range(6):
            self.js(f"byId('rows').children[{row}].click()")
            self.assertEqual(self.js("texts('#verdict .status')"),
                             self.js("texts('[aria-current=true] .status')"))
            self.assertNotRegex(self.js("document.querySelector('main').innerHTML"),
                                "NaN|undefined|Infinity")

    def test_with_webgl(self):
        self.open()
        self.check_words()
        self.check_slices()
        self.check_surface()
        self.check_orbit()
        self.check_every_query()
        self.assertEqual(browser.errors(), [])
        self.assertEqual([sent["request"]["url"]
                          for sent in browser.seen("Network.requestWillBeSent")],
                         [self.path.resolve().as_uri()])

    def test_without_webgl(self):
        script = browser.call("Page.addScriptToEvaluateOnNewDocument", source=NO_WEBGL)
        self.open()
        browser.call("Page.removeScriptToEvaluateOnNewDocument", **script)
        self.assertIn("no WebGL", self.js("byId('view-note').textContent"))
        self.check_words()
        self.check_slices()


class WholeCase(Shown):
    """The page stays open from test to test, unless a test needs it fresh."""

    def make_report(self):
        write_case(self)
        self.bevel("report", self.folder / "case.json", "case-results.json", "--image", "ct.nii")

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.maker.js = browser.run
        cls.maker.open()

    def tearDown(self):
        self.assertEqual(browser.errors(), [])

    def show(self, index):
        self.js(f"choose('query', 'selectedIndex', {index}, 'change')")

    def go_to_depth(self, depth):
        self.js(f"choose('depth', 'value', {depth}, 'input')")

    def shown(self):
        return self.js("[location.hash, page.query?.name, byId('query').value]")

    def after(self, script):
        self.js(f"new Promise(done => {{ onhashchange = () => done(); {script}; }})")
        return self.shown()

    def test_the_address_and_the_page_follow_each_other(self):
        first, second = ["#A", "A", "A"], ["#B%20%232%20100%25", "B #2 100%", "B #2 100%"]
        self.open("#A")
        self.assertEqual(self.after("choose('query', 'selectedIndex', 1, 'change')"), second)
        self.assertEqual(self.after("history.back()"), first)
        self.assertEqual(self.after("history.forward()"), second)
        browser.load("Page.reload")
        browser.adopt()
        self.js(HELPERS)
        self.assertEqual(self.shown(), second)
        self.assertEqual(self.after("location.hash = 'deep'"), ["#deep", "deep", "deep"])

    def test_a_mistyped_name_shows_no_plan(self):
        self.open("#a")
        self.assertIn('No such queryThis report has no query "a"',
                      self.js("byId('verdict').textContent"))
        self.assertEqual(self.js("['scene', 'slices', 'figures'].map(id => byId(id).offsetHeight)"),
                         [0, 0, 0])
        self.assertEqual(self.js("texts('[aria-current=true]')"), [])
        self.js("byId('rows').firstChild.click()")
        self.assertEqual(self.js("texts('#verdict .status')"), ["valid"])
        self.assertGreater(self.js("seenAt([0, 0, 8])")[1], 150)

    def test_a_blockage_is_marked_and_the_slices_go_there(self):
        """The needle keeps 1.87 mm from the vessel's voxels, the first of which is at z = 24."""
        for index, place, label, words in [
                (1, [0, 20, 22.1], "blocked by vessel", "shortest curve"),
                (2, [3, 20, 23.1], "blocked by vessel", "last route to close"),
                (4, [0, -20, 0], "blocked at the start", "shortest curve"),
                (3, [0, 20, 30], "blocked at the goal", "shortest curve")]:
            self.show(index)
            np.testing.assert_allclose(self.js("page.frames[0].tip"), place, atol=0.6)
            self.assertEqual(self.js("texts('#labels .blockage')"), [label])
            self.assertIn(words, self.js("byId('verdict').textContent"))
            self.assertEqual(self.js("inSlice(0, page.frames[0].tip)"), [255, 64, 64])
            red, green, _ = self.js("seenAt(page.frames[0].tip)")
            self.assertGreater(red, 2 * green)
            self.assertFalse(self.js("byId('depth').disabled"))
        red, green, blue = self.js("inSlice(1, [0, 20, 8])")
        self.assertTrue(red > green > 2 * blue, "the route is orange")

    def test_a_goal_off_the_plane_looks_so(self):
        self.show(1)
        self.js("""window.written = [];
            const fillText = CanvasRenderingContext2D.prototype.fillText;
            CanvasRenderingContext2D.prototype.fillText = function (...words) {
                written.push(words[0]);
                fillText.apply(this, words);
            }; 0""")
        self.go_to_depth(10)
        self.assertEqual([text for text in self.js("written") if "goal" in text], ["goal, 50 mm S"])
        yellow = self.js("rgb(GOAL_COLOUR)")
        self.assertFalse(np.allclose(self.js("inSlice(0, [0, 20, 60], 2)"), yellow, atol=40))
        np.testing.assert_allclose(self.js("inSlice(1, [0, 20, 60], 2)"), yellow, atol=2)

    def test_narrow_windows(self):
        self.addCleanup(browser.resize, 1000, 800)
        self.show(1)
        for width in (800, 400):
            browser.resize(width, 800)
            self.js("settle()")
            self.assertLessEqual(self.js("document.documentElement.scrollWidth"), width)
            rows = self.js("""[...byId('rows').children].map(row =>
                [row.offsetHeight, row.lastChild.getBoundingClientRect().right])""")
            self.assertTrue(all(height < 140 and right <= width for height, right in rows), rows)
            ends = self.js("page.view.labels.map(({x, y}) => [x, y])")
            self.assertTrue(len(ends) == 3 and all(0.03 < c < 0.97 for c in sum(ends, [])), ends)

    def test_print_keeps_proportions(self):
        measure = """[...document.querySelectorAll('canvas')].map(canvas => {
            const box = canvas.getBoundingClientRect(), label = page.view.labels[0];
            return [box.width / box.height * canvas.height / canvas.width,
                    label.element.offsetLeft / byId('view').clientWidth - label.x + 1]; })"""
        self.show(0)
        self.js("settle()")
        browser.call("Emulation.setEmulatedMedia", media="print")
        browser.resize(700, 1000)
        np.testing.assert_allclose(self.js(measure), np.ones((4, 2)), atol=0.01)
        browser.resize(1000, 800)
        browser.call("Emulation.setEmulatedMedia", media="")

    def test_the_keyboard_alone(self):
        def seen():
            offset = np.array(self.js(
                "page.view.camera.position.clone().sub(page.view.controls.target).toArray()"))
            return np.linalg.norm(offset), offset / np.linalg.norm(offset)

        self.show(3)
        self.js("byId('query').focus()")
        browser.press("Tab", TAB)
        self.assertEqual(self.js("""[document.activeElement.id,
            getComputedStyle(document.activeElement).outlineStyle]"""), ["view", "solid"])
        distance, side = seen()
        target = self.js("page.view.controls.target.toArray()")
        for key, turn, zoom in [("ArrowUp", 10, 1), ("ArrowDown", 0, 1), ("ArrowLeft", 9.7, 1),
                                ("+", 9.7, 1 / 1.2), ("Home", 0, 1), ("-", 0, 1.2)]:
            browser.press(key)
            self.assertAlmostEqual(np.degrees(np.arccos(min(1, seen()[1] @ side))), turn, delta=0.1)
            self.assertAlmostEqual(seen()[0], zoom * distance, delta=0.01)
            self.assertEqual(self.js("page.view.controls.target.toArray()"), target)
        browser.press("ArrowLeft", modifiers=SHIFT)
        self.assertNotEqual(self.js("page.view.controls.target.toArray()"), target)

    def test_the_target_the_image_and_the_zoom(self):
        self.show(0)
        self.go_to_depth(50)
        self.assertIn("tumour (target)", self.js("texts('#legend label')"))
        for red, green, blue in self.js("[seenAt([0, 0, 55.5]), inSlice(0, [3.5, 0, 50])]"):
            self.assertGreater(min(red, green), blue + 25)
        # The image is 10 x, and soft tissue's window runs from -160 to 240.
        self.js("choose('backdrop', 'selectedIndex', 2, 'change')")
        for x in (-12, 4, 20):
            np.testing.assert_allclose(self.js(f"inSlice(0, [{x}, -12, 50])"),
                                       (10 * x + 160) * 255 / 400, atol=4)
        scale = self.js("page.frames[0].scale")
        self.js("choose('zoom', 'value', 1, 'input')")
        self.js("document.querySelector('#slices canvas').dispatchEvent("
                "new WheelEvent('wheel', {deltaY: -100}))")
        self.assertAlmostEqual(self.js("page.frames[0].scale"), scale * 2 ** 1.25)
        self.js("choose('zoom', 'value', 0, 'input')")
        self.js("choose('backdrop', 'selectedIndex', 0, 'change')")

    def test_the_entry_map_and_the_other_starts(self):
        self.show(0)
        self.go_to_depth(2)
        self.assertEqual(self.js("texts('#legend > *')")[-5:], [
            "entry sites, cost 51 to 60", "undecided sites", "hopeless sites", "plan",
            "plan from another start"])
        self.assertIn("Of 4 entry sites: 2 with a plan, 1 proved hopeless, 1 undecided",
                      self.js("texts('#starts')")[0])
        ends = self.js("[SITE_RAMP[0], SITE_RAMP.at(-1)].map(rgb)")
        for look in ("seenAt(site)", "inSlice(0, site)"):
            seen = self.js(f"[[-10, 0, 2], [10, 0, 2]].map(site => {look})")
            np.testing.assert_allclose(seen, ends, atol=2, err_msg=look)
        hopeless, switch = "inSlice(0, [0, 10, 2])", "[...byId('legend').children].at(-3).click()"
        hidden = self.js(hopeless)
        self.js(switch)
        self.assertNotEqual(self.js(hopeless), hidden)
        self.js(switch)
        red, green, _ = self.js("seenAt([30, 0, -1.4])")
        self.assertGreater(red, 2 * green, "the start that has no plan is red")

    def test_a_query_without_a_plan_has_no_empty_charts(self):
        shown = "[...document.querySelectorAll('.chart')].filter(c => c.clientWidth).map(c => c.id)"
        self.show(1)
        self.assertEqual(self.js(shown), ["clearance-chart"])
        self.assertIn("Depth from the entry, mm", self.js("texts('#clearance-chart text')"))

    def test_a_name_stays_text_in_the_address(self):
        self.assertEqual(self.after("choose('query', 'selectedIndex', 4, 'change')")[1:],
                         [MARKUP, MARKUP])
        self.after("location.hash += '<img src=x onerror=attacked=1>'")
        self.assertIn("<img src=x onerror=attacked=1>", self.js("byId('verdict').textContent"))
        self.assertEqual(self.js("[document.images.length, 'attacked' in window]"), [0, False])

    def test_routes_structures_and_forecast(self):
        self.show(0)
        table = {title: cells for title, *cells in self.js(
            "[...byId('route-table').rows].map(row => [...row.cells].map(c => c.textContent))")}
        self.assertEqual(table[""], ["Best", "From start 1"])
        self.assertEqual(table["Tightest radius, mm"], ["500", "–"])
        self.assertEqual(table["Roll after entry, °"], ["29", "0"])
        self.assertEqual(table["Clearance from vein, mm"], ["3.13at 20 mm", "6.13at 20 mm"])
        self.assertEqual(table["Forecast of hit"], ["90.0% (80.0 to 95.0)", "–"])
        self.assertIn("Of 3 starts: 2 with a plan, 1 proved", self.js("texts('#starts')")[0])
        self.assertIn("not a proof", self.js("byId('verdict').textContent"))
        starts = self.js("page.track.spread.map(path => path.points[0])")
        self.assertEqual(len(starts), 40)
        np.testing.assert_allclose(np.std(starts, axis=0), 0.2, atol=0.07)
        self.go_to_depth(20)
        self.assertIn("3.13 mm from vein", self.js("byId('tip').textContent"))
        self.js("byId('route-table').rows[0].cells[2].firstChild.click()")
        self.assertIn("(-3.0, 0.0, 20.0)", self.js("byId('tip').textContent"))
        self.js("byId('routes').firstChild.click()")
        warning = self.js("texts('#warnings:not([hidden]) li')")[0]
        self.assertRegex(warning, "^case.json: .*vein.nii has 1 voxels")

    def test_saved_figures(self):
        self.show(0)
        ending, data = self.js("saved('save-view')")
        self.assertEqual((ending, struct.unpack_from(">I", base64.b64decode(data), 16)),
                         (".png", (3000,)))
        corner, plan = self.js("""createImageBitmap(blob).then(picture => {
            const {x, y} = page.view.local([0, 0, 8]).project(page.view.camera);
            return [colourAt(picture, 2990, picture.height - 10),
                    colourAt(picture, (1 + x) * 1500, (1 - y) * picture.height / 2)]; })""")
        self.assertTrue(corner == [255, 255, 255] and plan[1] > plan[0] + 20, (corner, plan))
        ending, data = self.js("saved('save-charts')")
        drawing = ElementTree.fromstring(base64.b64decode(data))
        for title in ("Clearance", "Risk", "Curvature", "Roll", "Depth from the entry, mm"):
            self.assertIn(title, list(drawing.itertext()))
        paths = drawing.findall(".//{http://www.w3.org/2000/svg}path[@class='chosen']")
        self.assertTrue(ending == ".svg" and paths and all(path.get("stroke") for path in paths))


if not CHROMIUM:
    print("skipped: there is no chromium on PATH, and BEVEL_CHROMIUM is not set")
    sys.exit(SKIPPED)
skip_without_reports()
main()
