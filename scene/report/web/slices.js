// Slices through the tip, turned as radiologists and 3D Slicer show them.
"use strict";

// The world axis that runs leftward, the one that runs upward, and the letters at left and top.
const PLANES = [{name: "Axial", left: 0, up: 1, letters: "RLAP"},
                {name: "Coronal", left: 0, up: 2, letters: "RLSI"},
                {name: "Sagittal", left: 1, up: 2, letters: "APSI"}];
const OUTSIDE_RGB = [24, 31, 42], TISSUE_RGB = [56, 66, 80], COSTLY_RGB = [178, 176, 170];
const SCALE_BARS = [50, 20, 10, 5, 2, 1];
const PRINT_DETAIL = 3; // dots on paper across a CSS pixel
const IN_PLANE = 0.5; // millimetres within which a point counts as in a slice

function rgb(colour) {
    return new THREE.Color(colour).toArray().map(share => Math.round(255 * share));
}

// Maps the query's region, seen along one axis, to a canvas's CSS pixels.
class Frame {
    constructor(plane, box, tip, zoom, width, height) {
        Object.assign(this, plane, {box, width, height, tip: tip.toArray(), normal: 3 - plane.left - plane.up});
        const size = box.getSize(new THREE.Vector3()).toArray();
        // Zooming draws the tip toward the middle.
        this.centre = tip.clone().lerp(box.getCenter(new THREE.Vector3()), 1 / zoom ** 2).toArray();
        // It fills the canvas, unless that would crop away more than the margin round the plans.
        const fits = margin => [width / (size[plane.left] - margin), height / (size[plane.up] - margin)];
        this.scale = zoom * Math.min(Math.max(...fits(0)), ...fits(40));
    }

    pixel(point) {
        return [this.width / 2 - (point[this.left] - this.centre[this.left]) * this.scale,
                this.height / 2 - (point[this.up] - this.centre[this.up]) * this.scale];
    }

    offPlane(point) {
        return Math.abs(point[this.normal] - this.tip[this.normal]);
    }

    // Such as "12 mm S": how far a point is from the plane, and on which side.
    offPlaneWords(point) {
        return `${significant(this.offPlane(point), 2)} mm ${(point[this.normal] > this.tip[this.normal] ? "RAS" : "LPI")[this.normal]}`;
    }

    // Calls visit(offset in the image, x, y, z) for each pixel that lies in `box`.
    scan(box, visit) {
        const {min, max} = box.clone().intersect(this.box), point = this.tip.slice();
        const level = point[this.normal];
        if (!(min.getComponent(this.normal) <= level && level <= max.getComponent(this.normal))) return;
        const [left, top, right, bottom] = [max, min].flatMap(corner => this.pixel(corner.toArray())).map(Math.round);
        for (let y = Math.max(0, top); y < Math.min(this.height, bottom); y++) {
            point[this.up] = this.centre[this.up] - (y + 0.5 - this.height / 2) / this.scale;
            for (let x = Math.max(0, left); x < Math.min(this.width, right); x++) {
                point[this.left] = this.centre[this.left] - (x + 0.5 - this.width / 2) / this.scale;
                visit(4 * (x + this.width * y), point[0], point[1], point[2]);
            }
        }
    }
}

class Pixels {
    constructor(frame) {
        this.frame = frame;
        this.image = new ImageData(frame.width, frame.height);
    }

    paint(at, colour, share) {
        const pixels = this.image.data;
        for (let c = 0; c < 3; c++) pixels[at + c] += share * (colour[c] - pixels[at + c]);
        pixels[at + 3] = 255;
    }

    paintCost(data, insides) {
        const isFree = !data.parts.some(part => part.inside), density = data.density?.body;
        this.frame.scan(this.frame.box, (at, x, y, z) => {
            const isInside = isFree || insides.some(({body}) => body.contains(x, y, z));
            this.paint(at, isInside ? TISSUE_RGB : OUTSIDE_RGB, 1);
            if (density && isInside) this.paint(at, COSTLY_RGB, Math.max(0, density.level(x, y, z) - 1) / 254);
        });
    }

    // `window` is the values that show as black and as white.
    paintImage(image, [black, white]) {
        const grey = [0, 0, 0];
        this.frame.scan(this.frame.box, (at, x, y, z) =>
            this.paint(at, grey.fill(255 * (imageValue(image, x, y, z) - black) / (white - black)), 1));
    }

    // A solid rim, round a filling that covers `share` of what is under it.
    paintPart({body, colour}, share) {
        const channels = rgb(colour), {width, height} = this.frame;
        if (share === 1) return this.frame.scan(body.box, (at, x, y, z) => body.contains(x, y, z) && this.paint(at, channels, 1));
        const isSet = new Uint8Array(width * height).fill(2), inside = []; // 2 where it is not known
        this.frame.scan(this.frame.box, (at, x, y, z) => (isSet[at / 4] = body.contains(x, y, z)) && inside.push(at / 4));
        for (const i of inside) {
            const isRim = isSet[i - 1] === 0 || isSet[i + 1] === 0 || isSet[i - width] === 0 || isSet[i + width] === 0;
            this.paint(4 * i, channels, isRim ? 1 : share);
        }
    }
}

// Over an image, structures are only tinted, so that it shows through.
function sliceImage(frame, data, {parts, imageWindow}) {
    const pixels = new Pixels(frame);
    if (imageWindow) pixels.paintImage(data.image, imageWindow);
    else pixels.paintCost(data, parts.filter(part => part.inside));
    for (const part of parts.filter(part => part.shown && (imageWindow || !part.inside))) {
        pixels.paintPart(part, part.inside ? 0 : imageWindow ? 0.35 : part.target ? 0.4 : 1);
    }
    return pixels.image;
}

function strokePath(pen, frame, points, lineWidth, dashes = []) {
    pen.beginPath();
    for (const point of points) pen.lineTo(...frame.pixel(point));
    Object.assign(pen, {lineWidth, lineCap: dashes.length ? "butt" : "round"}).setLineDash(dashes);
    pen.stroke();
}

// All of it dashed, and then solid where the plane cuts the needle, as wide as the cut.
function strokeTrack(pen, frame, track, isChosen, radius) {
    const points = track.samples.map(sample => sample.slice(1, 4));
    pen.strokeStyle = planColour(track, isChosen);
    strokePath(pen, frame, points, isChosen ? 2 : 1, [5, 4]);
    for (let i = 1; i < points.length; i++) {
        const off = Math.max(frame.offPlane(points[i - 1]), frame.offPlane(points[i]));
        const width = isChosen && !track.isRoute && off < radius ? 2 * Math.sqrt(radius * radius - off * off) : 0;
        if (off <= Math.max(radius, IN_PLANE)) strokePath(pen, frame, points.slice(i - 1, i + 1), Math.max(2.5, width * frame.scale));
    }
}

function strokeRing(pen, [x, y], radius, colour, dashes = []) {
    Object.assign(pen, {strokeStyle: colour, lineWidth: 1.5, lineCap: "butt"}).setLineDash(dashes);
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.stroke();
}

// Centred on a dark plate, so that it reads over bone as over air.
function writeOnPlate(pen, text, [x, y], colour = "#e8edf3") {
    const width = pen.measureText(text).width + 8;
    Object.assign(pen, {fillStyle: "#10161fb0"}).fillRect(x - width / 2, y - 8, width, 16);
    Object.assign(pen, {fillStyle: colour}).fillText(text, x, y + 1);
}

// Above the place or below it, whichever is away from the tip.
function writeBeside(pen, frame, [x, y], text, colour) {
    const half = pen.measureText(text).width / 2 + 6, level = y + (y > frame.pixel(frame.tip)[1] ? 18 : -18);
    writeOnPlate(pen, text, [Math.max(half, Math.min(frame.width - half, x)), Math.max(28, Math.min(frame.height - 28, level))], colour);
}

// A ball that the plane cuts is filled. One off the plane is a dashed ring, and says how far off.
function markBall(pen, frame, position, radius, colour, name) {
    const off = frame.offPlane(position), place = frame.pixel(position);
    if (off > Math.max(radius, IN_PLANE)) {
        strokeRing(pen, place, Math.max(5, radius * frame.scale), colour, [2, 3]);
        if (name) writeBeside(pen, frame, place, `${name}, ${frame.offPlaneWords(position)}`, colour);
        return;
    }
    strokeRing(pen, place, Math.max(3, Math.sqrt(Math.max(0, radius ** 2 - off ** 2)) * frame.scale), colour);
    pen.fillStyle = colour + (radius * frame.scale > 8 ? "60" : "");
    pen.fill();
}

function markBlockage(pen, frame, position) {
    const [x, y] = frame.pixel(position), isInPlane = frame.offPlane(position) <= IN_PLANE;
    pen.beginPath();
    for (const side of [-6, 6]) {
        pen.moveTo(x - 6, y - side);
        pen.lineTo(x + 6, y + side);
    }
    pen.setLineDash(isInPlane ? [] : [2, 2]);
    if (isInPlane) Object.assign(pen, {strokeStyle: MARK_COLOUR, lineWidth: 6}).stroke();
    Object.assign(pen, {strokeStyle: BLOCKAGE_COLOUR, lineWidth: isInPlane ? 3 : 1.5}).stroke();
}

function markSites(pen, frame, {layers, range}) {
    for (const site of layers.flatMap(({sites, shown}) => shown ? sites.filter(site => frame.offPlane(site) <= 1.5) : [])) {
        const [x, y] = frame.pixel(site), size = site[3] === null ? 2 : 4;
        pen.fillStyle = siteColour(site, range).getStyle();
        pen.fillRect(x - size / 2, y - size / 2, size, size);
    }
}

// A goal that is a mask is painted with the anatomy, and only named here if the plane misses it.
function markEnds(pen, frame, {query, track}) {
    for (const start of query.starts.filter((start, i) => i !== track.start && !start.is_surface)) {
        markBall(pen, frame, start.position, 0, start.status === "infeasible" ? BLOCKAGE_COLOUR : START_COLOUR);
    }
    markBall(pen, frame, track.position, 0, MARK_COLOUR, "start");
    query.goals.forEach(({position, tolerance, is_mask: isMask, low, high}, i) => {
        const level = frame.tip[frame.normal], isCut = isMask && low[frame.normal] <= level && level <= high[frame.normal];
        if (!isCut) markBall(pen, frame, position, tolerance, GOAL_COLOUR, i < MOST_GOAL_LABELS && (isMask ? "target" : "goal"));
    });
}

function annotateSlice(pen, {width, height, letters, scale}) {
    const length = SCALE_BARS.find(length => length * scale <= width / 6) ?? 1, bar = length * scale;
    Object.assign(pen, {fillStyle: "#10161fb0"}).fillRect(2, height - 18, bar + 6, 16);
    writeOnPlate(pen, `${length} mm`, [bar + 12 + pen.measureText(`${length} mm`).width / 2, height - 10]);
    pen.fillRect(8, height - 11, bar, 2);
    [[10, height / 2], [width - 10, height / 2], [width / 2, 10], [width / 2, height - 10]]
        .forEach((place, i) => writeOnPlate(pen, letters[i], place));
}

function drawSlice(canvas, plane, data, state) {
    const {query, track: chosen, tip, zoom} = state, radius = data.needle.diameter / 2;
    const width = Math.max(1, canvas.clientWidth), height = Math.max(1, canvas.clientHeight);
    const frame = new Frame(plane, query.box, tip.position, zoom, width, height);
    const detail = matchMedia("print").matches ? PRINT_DETAIL : 1, ratio = Math.max(detail, devicePixelRatio);
    const image = sliceImage(new Frame(plane, query.box, tip.position, zoom, detail * width, detail * height), data, state);
    const backdrop = Object.assign(html("canvas"), {width: image.width, height: image.height});
    backdrop.getContext("2d").putImageData(image, 0, 0);
    Object.assign(canvas, {width: width * ratio, height: height * ratio});
    const pen = Object.assign(canvas.getContext("2d"), {font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle"});
    pen.scale(ratio, ratio);
    pen.drawImage(backdrop, 0, 0, width, height);
    if (query.entry_map) markSites(pen, frame, query.entry_map);
    for (const {points, ending} of chosen.spread ?? []) {
        pen.strokeStyle = `${ENDING_COLOURS[ending]}50`;
        strokePath(pen, frame, points, 1);
    }
    for (const track of query.tracks) if (track !== chosen) strokeTrack(pen, frame, track, false, radius);
    strokeTrack(pen, frame, chosen, true, radius);
    markEnds(pen, frame, state);
    for (const {position} of query.blockages) markBlockage(pen, frame, position);
    strokeRing(pen, frame.pixel(frame.tip), radius * frame.scale + 4 + 6 * !!chosen.isRoute, MARK_COLOUR);
    annotateSlice(pen, frame);
    canvas.previousElementSibling.replaceChildren(plane.name, html("small", `${"RAS"[frame.normal]} ${fixed(frame.tip[frame.normal], 1)} mm`));
    return frame;
}
