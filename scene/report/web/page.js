// Keeps what is chosen (a query, one of its tracks and a depth), the address and the views in step.
"use strict";

const FIRST_NEAR = 20;
const DEPTH_CHARTS = [["clearance-chart", clearanceChart], ["risk-chart", riskChart],
                      ["curvature-chart", curvatureChart], ["roll-chart", rollChart]];
// A radiologist's usual windows, as the Hounsfield units that show as black and as white.
const CT_WINDOWS = [["lung", [-1350, 150]], ["soft tissue", [-160, 240]], ["brain", [0, 80]]];
const AIR = -500, BONE = 700; // Hounsfield units that lung stays under, and that bone passes

function showTrouble(text) {
    byId("trouble").append(`${text} `);
    byId("trouble").hidden = false;
}

class Page {
    constructor(data) {
        Object.assign(this, {data, zoom: 1});
        for (const query of data.queries) prepareQuery(query, data);
        try {
            this.view = new View(byId("view"), byId("labels"), byId("compass"), data);
        } catch {
            byId("view-note").textContent = "This browser has no WebGL, so there is no 3D view.";
            byId("save-view").disabled = true;
        }
        this.fillHeading();
        this.fillQueries();
        this.offerBackdrops();
        this.listen();
        this.followAddress();
    }

    fillHeading() {
        const {problem, version, queries, warnings} = this.data;
        byId("problem").textContent = problem;
        byId("overview").textContent = overview(this.data);
        byId("version").textContent = version;
        const invalid = queries.flatMap(query => query.plans).filter(plan => !plan.valid).length;
        if (invalid) showTrouble(`${counted(invalid, "plan here fails", "plans here fail")} the check and must not be used.`);
        const [summary, list] = byId("warnings").children;
        byId("warnings").hidden = warnings.length === 0;
        summary.textContent = `${counted(warnings.length, "warning", "warnings")} about the inputs: the scene may not be what was meant`;
        list.replaceChildren(...warnings.map(warning => html("li", warning)));
    }

    fillQueries() {
        for (const query of this.data.queries) {
            byId("rows").append(queryRow(query, () => {
                this.goTo(query);
                byId("choice").scrollIntoView({behavior: "smooth", block: "nearest"});
            }));
            byId("query").append(html("option", query.name));
        }
    }

    // Each is its words, and the window of the image; or none, for the masks and the cost.
    offerBackdrops() {
        const {image, density} = this.data, name = image && shortName(image.name);
        const isCt = image?.least < AIR;
        const windows = image ? [["whole range", [image.least, isCt ? Math.max(image.most, BONE) : image.most]], ...CT_WINDOWS] : [];
        this.backdrops = [...windows.map(([words, range]) => [`${name}: ${words}`, range]), [density ? "the cost" : "only the masks"]];
        byId("backdrop").replaceChildren(...this.backdrops.map(([words]) => html("option", words)));
        byId("backdrop-choice").hidden = !image;
        if (isCt && this.liesInSoftTissue()) byId("backdrop").selectedIndex = 2;
        this.chooseBackdrop();
    }

    liesInSoftTissue() {
        const {image, queries: [{tracks: [track]}]} = this.data;
        const values = samplePoints(track).map(({x, y, z}) => imageValue(image, x, y, z));
        return 2 * values.filter(value => value > AIR).length > values.length;
    }

    listen() {
        byId("query").onchange = event => this.goTo(this.data.queries[event.target.selectedIndex]);
        byId("depth").oninput = event => this.chooseDepth(event.target.valueAsNumber);
        byId("zoom").oninput = () => this.chooseZoom();
        byId("backdrop").onchange = () => this.chooseBackdrop();
        byId("reset").onclick = () => this.view?.resetCamera();
        byId("save-view").onclick = async () => download(await viewPicture(this.view, viewKey(this)), this.query, ".png");
        byId("save-charts").onclick = () => download(chartsPicture([...document.querySelectorAll(".chart")].filter(chart => chart.clientWidth)), this.query, ".svg");
        Object.assign(byId("near"), {max: this.data.near, value: FIRST_NEAR, oninput: () => this.chooseNear()});
        this.chooseNear();
        for (const canvas of byId("slices").querySelectorAll("canvas")) {
            canvas.addEventListener("wheel", event => this.zoomByWheel(event), {passive: false});
        }
        addEventListener("hashchange", () => this.followAddress());
        addEventListener("resize", () => this.resize());
        matchMedia("print").addEventListener("change", () => this.resize());
    }

    // On paper the 3D view keeps the framing that it has on the screen.
    resize() {
        if (!this.query) return;
        if (!matchMedia("print").matches) this.view?.resize();
        this.drawCharts();
        this.chooseDepth(this.depth);
    }

    goTo(query) {
        location.hash = addressOf(query);
        this.followAddress();
    }

    followAddress() {
        const {queries, problem} = this.data, query = queryInAddress(queries), index = queries.indexOf(query);
        byId("query").selectedIndex = index;
        [...byId("rows").children].forEach((row, i) => row.setAttribute("aria-current", i === index));
        document.querySelector("main").classList.toggle("lost", !query);
        document.title = `${query ? query.name : "No such query"}: Bevel report on ${problem}`;
        if (!query) {
            this.query = undefined;
            byId("verdict").replaceChildren(html("span", "No such query", "status missing"),
                                            `This report has no query "${nameInAddress()}". Choose one from the list.`);
        } else if (query !== this.query) {
            this.showQuery(query);
        }
    }

    chooseNear() {
        const near = byId("near").valueAsNumber;
        byId("near-value").textContent = `${near} mm`;
        if (!this.view) return;
        this.view.near.value = near;
        this.view.drawSoon();
    }

    chooseZoom() {
        this.zoom = 2 ** byId("zoom").valueAsNumber;
        this.drawSlices();
    }

    // Once the zoom is at its end, the wheel scrolls the page again.
    zoomByWheel(event) {
        const slider = byId("zoom"), before = slider.valueAsNumber;
        slider.valueAsNumber -= Math.sign(event.deltaY) * slider.step;
        if (slider.valueAsNumber === before) return;
        event.preventDefault();
        this.chooseZoom();
    }

    chooseBackdrop() {
        const density = this.data.density;
        this.imageWindow = this.backdrops[byId("backdrop").selectedIndex][1];
        byId("scale").hidden = !density || !!this.imageWindow;
        if (density) {
            byId("scale").replaceChildren(`Cost per mm ${significant(density.least, 2)}`, ramp([TISSUE_RGB, COSTLY_RGB].map(colour => `rgb(${colour})`)),
                                          `${significant(density.most, 2)} (log)`);
        }
        if (this.query) this.drawSlices();
    }

    showQuery(query) {
        this.query = query;
        this.parts = this.data.parts.filter(part => part.body?.box.intersectsBox(query.box) && (!part.target || query.targets.includes(part.volume)));
        byId("routes").hidden = query.plans.length < 2;
        byId("routes").replaceChildren(...query.plans.map(plan =>
            button(routeName(query, plan) + (plan.valid ? "" : " (invalid)"), () => this.chooseTrack(plan))));
        byId("starts").textContent = startWords(query);
        byId("comparison").hidden = query.plans.length === 0 && !startWords(query);
        byId("route-table").hidden = query.plans.length === 0;
        fillRouteTable(byId("route-table"), this.data, query, (plan, depth) => this.chooseTrack(plan, depth));
        this.view?.showQuery(query, this.parts);
        this.chooseTrack(query.tracks[0]);
        this.view?.resize();
    }

    // It opens where there is most doubt: at a blockage, a plan's fault, or its least clearance.
    chooseTrack(track, depth) {
        const query = this.query, plan = track.isRoute ? undefined : track, rank = query.plans.indexOf(plan);
        const {kind, text} = judge(query, plan);
        this.track = track;
        [...byId("routes").children].forEach((element, i) => element.setAttribute("aria-pressed", i === rank));
        markRoute(byId("route-table"), rank);
        byId("verdict").replaceChildren(badge(kind), text, plan ? forecastWords(plan) : routeWords(track));
        byId("figures").replaceChildren(...figures(query, plan).filter(([, value]) => value !== "–").map(([name, value, unit]) =>
            html("div", [html("dt", name), html("dd", value + unit)])));
        Object.assign(byId("depth"), {max: track.samples.at(-1)?.[0] ?? 0, disabled: track.samples.length === 0});
        byId("legend").replaceChildren(...viewKey(this).map(entry => legendEntry(entry, () => this.chooseDepth(this.depth))));
        this.view?.showTrack(track);
        this.drawCharts();
        this.chooseDepth(depth ?? query.blockages[0]?.depth ?? (track.valid ? track.clearance_depth : track.violation_depth) ?? 0);
    }

    // Without a plan there is only the route's clearance, and after a proof no cost to follow.
    drawCharts() {
        const {history, bound_history: bounds, status} = this.query;
        byId("search").hidden = status === "infeasible" || history.length + bounds.length === 0;
        byId("charts").classList.toggle("planless", !!this.track.isRoute);
        if (!byId("search").hidden) timeChart(byId("time-chart"), this.query);
        this.charts = DEPTH_CHARTS.map(([id, draw]) => {
            const chart = byId(id).clientWidth ? draw(byId(id), this.data, this) : null;
            byId(id).onpointerdown = byId(id).onpointermove = event => {
                if (chart && event.buttons) this.chooseDepth(chart.valueAt(event) - this.query.inserted);
            };
            return chart;
        });
    }

    drawSlices() {
        this.frames = [...byId("slices").querySelectorAll("canvas")].map((canvas, i) => drawSlice(canvas, PLANES[i], this.data, this));
    }

    chooseDepth(wanted) {
        this.depth = byId("depth").value = Math.max(0, Math.min(wanted, Number(byId("depth").max)));
        this.tip = tipAt(this.track, this.depth);
        byId("tip").textContent = tipWords(this.data, this);
        for (const chart of this.charts) chart?.moveCursor(this.query.inserted + this.depth);
        this.drawSlices();
        this.view?.showTip(this.tip);
    }
}

async function openPage() {
    const data = JSON.parse(byId("data").textContent);
    await loadAnatomy(data, byId("voxels").textContent);
    const page = new Page(data);
    page.view?.draw();
    return page;
}

const opened = new Promise(resolve => addEventListener("DOMContentLoaded", resolve)).then(openPage);
opened.catch(error => showTrouble(`This report could not be shown: ${error.message}`));
