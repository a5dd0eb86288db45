// Line charts along the depth and over time.
"use strict";

const INSET = {left: 44, right: 14, top: 24, bottom: 20};
const ACCENT = "#0a7d62", BOUND = "#b45f06", MUTED = "#5b6776";
// As attributes, so that a chart can be saved without the page's style sheet.
const STROKES = {
    grid: {stroke: "#e8ecf0"}, limit: {stroke: "#b3261e", "stroke-dasharray": "4 3"},
    cursor: {stroke: "#1c2530", "stroke-opacity": 0.5}, blockage: {stroke: "#b3261e", "stroke-width": 2},
    chosen: {stroke: ACCENT, "stroke-width": 2}, other: {stroke: "#b9b0e2", "stroke-width": 1},
    area: {fill: ACCENT, "fill-opacity": 0.12}, bound: {stroke: BOUND, "stroke-width": 2, "stroke-dasharray": "5 3"}};

function roundTicks(low, high, most) {
    const rough = (high - low) / most, power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough), ticks = [];
    for (let i = Math.ceil(low / step - 1e-9); i * step <= high + 1e-9 * step; i++) ticks.push(i * step);
    return ticks;
}

function extent(values, ...included) {
    const all = values.concat(included).filter(Number.isFinite);
    const low = all.reduce((a, b) => Math.min(a, b)), high = all.reduce((a, b) => Math.max(a, b));
    return [low, high - low > 1e-6 * Math.abs(high) ? high : low + Math.max(1e-6, Math.abs(low) || 1)];
}

function duration(seconds) {
    const [unit, size] = [["s", 1], ["ms", 1e-3]].find(([, size]) => seconds >= 0.999 * size) ?? ["µs", 1e-6];
    return `${significant(seconds / size, 3)} ${unit}`;
}

// Clears the chart, and writes its title: a name, and a list of [words, colour].
function beginChart(svg, [name, ...words]) {
    svg.replaceChildren();
    svg.setAttribute("viewBox", `0 0 ${svg.clientWidth} ${svg.clientHeight}`);
    const title = addSvg(svg, "text", {y: 13, "font-size": 12});
    addSvg(title, "tspan", {fill: INK, "font-size": 14, "font-weight": 700}, name);
    for (const [text, fill] of words) addSvg(title, "tspan", {fill: fill ?? MUTED, dx: 6}, text);
}

function emptyChart(svg, title, text) {
    beginChart(svg, title);
    addSvg(svg, "text", {x: svg.clientWidth / 2, y: svg.clientHeight / 2 + 10, fill: MUTED, "text-anchor": "middle"}, text);
    return null;
}

class Chart {
    // `xTicks` is a list of [value, label].
    constructor(svg, title, xRange, [bottom, top], xTicks, xTitle) {
        Object.assign(this, {svg, xRange, yRange: [bottom, top + 0.06 * (top - bottom)]});
        this.width = svg.clientWidth - INSET.left - INSET.right;
        this.height = svg.clientHeight - INSET.top - INSET.bottom - (xTitle ? 12 : 0);
        beginChart(svg, title);
        if (xTitle) this.write(xTitle, INSET.left + this.width / 2, svg.clientHeight - 3, "middle");
        for (const value of roundTicks(...this.yRange, Math.max(3, this.height / 18))) {
            this.level(value, "grid");
            this.write(significant(value), INSET.left - 6, this.y(value) + 4, "end");
        }
        for (const [value, label] of xTicks) {
            this.upright(value, "grid");
            this.write(label, this.x(value), INSET.top + this.height + 14, this.x(value) > INSET.left + this.width - 6 ? "end" : "middle");
        }
    }

    write(text, x, y, anchor) {
        addSvg(this.svg, "text", {x, y, fill: MUTED, "text-anchor": anchor}, text);
    }

    x(value) {
        return INSET.left + this.width * (value - this.xRange[0]) / (this.xRange[1] - this.xRange[0]);
    }

    y(value) {
        return INSET.top + this.height * (this.yRange[1] - value) / (this.yRange[1] - this.yRange[0]);
    }

    valueAt(event) {
        const share = (event.clientX - this.svg.getBoundingClientRect().left - INSET.left) / this.width;
        return this.xRange[0] + share * (this.xRange[1] - this.xRange[0]);
    }

    level(value, style) {
        const y = this.y(value);
        addSvg(this.svg, "line", {x1: INSET.left, x2: INSET.left + this.width, y1: y, y2: y, class: style, ...STROKES[style]});
    }

    upright(value, style) {
        const x = this.x(value);
        return addSvg(this.svg, "line", {x1: x, x2: x, y1: INSET.top, y2: INSET.top + this.height, class: style, ...STROKES[style]});
    }

    line(points, style, attributes = {}) {
        const steps = points.map(([x, y]) => `${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}`);
        if (steps.length === 0) return;
        addSvg(this.svg, "path", {d: `M${steps.join("L")}`, class: style, fill: "none", "stroke-linejoin": "round", ...STROKES[style], ...attributes});
    }

    moveCursor(value) {
        this.cursor?.remove();
        this.cursor = this.upright(value, "cursor");
    }
}

// `curve(track)` gives [depth, value] pairs. The other tracks are drawn, and the chosen one is left
// to the caller, who is given its points.
function depthChart(svg, title, {query, track: chosen}, curve, ...included) {
    const fromEntry = track => curve(track).map(([depth, value]) => [query.inserted + depth, value]);
    const drawn = query.tracks.filter(track => track.samples.length > 0), all = drawn.flatMap(fromEntry);
    if (!drawn.includes(chosen) || all.length === 0) return emptyChart(svg, title, "No plan to measure");
    const depths = extent(all.map(([depth]) => depth));
    const ticks = roundTicks(...depths, Math.max(3, svg.clientWidth / 70)).map(depth => [depth, significant(depth)]);
    const isLast = !svg.nextElementSibling.matches(".chart") || !svg.nextElementSibling.clientWidth;
    const chart = new Chart(svg, title, depths, extent(all.map(([, value]) => value), 0, ...included), ticks, isLast && "Depth from the entry, mm");
    for (const track of drawn) if (track !== chosen) chart.line(fromEntry(track), "other");
    return Object.assign(chart, {points: fromEntry(chosen)});
}

// The curve has the colour of the structure that is nearest, and the title names those.
function clearanceChart(svg, data, state) {
    const {query, track} = state, ink = name => `#${new THREE.Color(structureColour(data, name)).multiplyScalar(0.8).getHexString()}`;
    const key = track.structures.filter(({name}) => track.nearest.includes(name)).slice(0, svg.clientWidth < 400 ? 2 : 3);
    const title = ["Clearance", [key.length ? "mm, from" : "mm"], ...key.map(({name}) => [shortName(name).replace(/^the outside of .*/, "the outside"), ink(name)])];
    const chart = depthChart(svg, title, state, ({samples}) => samples.map(sample => [sample[0], sample[CLEARANCE]]));
    chart?.level(0, "limit");
    for (let first = 0, i = 1; chart && i <= chart.points.length; i++) {
        if (i < chart.points.length && track.nearest[i] === track.nearest[first]) continue;
        chart.line(chart.points.slice(first, i + 1), "chosen", {stroke: track.nearest[first] ? ink(track.nearest[first]) : "#c5ccd6"});
        first = i;
    }
    for (const {depth} of query.blockages) chart?.upright(query.inserted + depth, "blockage");
    return chart;
}

function riskChart(svg, data, state) {
    const chart = depthChart(svg, ["Risk", ["cost per mm; the area is the cost"]], state,
                             ({samples}) => samples.map(sample => [sample[0], sample[DENSITY]]));
    chart?.line([[chart.points[0][0], 0], ...chart.points, [chart.points.at(-1)[0], 0]], "area");
    chart?.line(chart.points, "chosen");
    return chart;
}

// A level for each arc: `valueOf(arc, the last level, its index)`.
function arcSteps({arcs}, valueOf) {
    let depth = 0, value = 0;
    return arcs.flatMap((arc, i) => [[depth, value = valueOf(arc, value, i)], [depth += arc[2], value]]);
}

function curvatureChart(svg, data, state) {
    const limit = 1000 / data.needle.min_radius;
    const chart = depthChart(svg, ["Curvature", ["per metre, and"], ["the needle's limit", STROKES.limit.stroke]], state,
                             track => arcSteps(track, ([, curvature]) => 1000 * curvature), limit);
    chart?.level(limit, "limit");
    chart?.line(chart.points, "chosen");
    return chart;
}

// The first roll is set before insertion, so the count begins after it.
function rollChart(svg, data, state) {
    const chart = depthChart(svg, ["Roll", ["degrees turned since the entry"]], state,
                             track => arcSteps(track, ([roll], last, i) => i ? last + degrees(roll) : 0), 10);
    chart?.line(chart.points, "chosen");
    return chart;
}

// Time is logarithmic, as the first plan comes thousands of times sooner than the last.
function timeChart(svg, query) {
    const usable = list => list.filter(([seconds, value]) => seconds !== null && value !== null);
    const costs = usable(query.history), bounds = usable(query.bound_history);
    if (bounds.length === 0 && costs.length > 0 && query.bound > 0) bounds.push([query.seconds, query.bound]);
    const all = [...costs, ...bounds], power = seconds => Math.log10(Math.max(1e-6, seconds));
    const title = ["Search", ["best cost", ACCENT], ["and"], ["lower bound", BOUND], ["over time"]];
    if (all.length === 0) return emptyChart(svg, title, "The results hold no times");
    const [first, last] = extent(all.map(([seconds]) => power(seconds)), query.seconds > 0 ? power(query.seconds) : NaN);
    const range = [Math.floor(Math.min(first, last - 1)), last + 0.05], ticks = [];
    for (let tick = range[0]; tick <= range[1]; tick += svg.clientWidth < 60 * (range[1] - range[0]) ? 2 : 1) ticks.push([tick, duration(10 ** tick)]);
    const chart = new Chart(svg, title, range, extent(all.map(([, value]) => value), 0), ticks);
    const stairs = list => list.flatMap(([seconds, value], i) =>
        [[power(seconds), value], [list[i + 1] ? power(list[i + 1][0]) : range[1], value]]);
    chart.line(stairs(costs), "chosen");
    chart.line(stairs(bounds), "bound");
    return chart;
}
