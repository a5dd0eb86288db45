// Figures for a paper: the 3D view as a PNG on white, and the charts as one SVG.
"use strict";

const PICTURE_PIXELS = 3000, INK = "#1c2530", FONT = "Helvetica, Arial, sans-serif";

function download(blob, query, ending) {
    const name = `${query.name.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 80)}${ending}`;
    const link = Object.assign(html("a"), {href: URL.createObjectURL(blob), download: name});
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60e3);
}

function writeHaloed(pen, text, x, y) {
    Object.assign(pen, {strokeStyle: "#fff", lineWidth: 3, lineJoin: "round", fillStyle: INK});
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
}

function writeKey(pen, key) {
    key.filter(({thing}) => thing?.shown ?? true).slice(0, 20).forEach(({colours, words}, row) => {
        colours.forEach((colour, i) => {
            pen.fillStyle = colour;
            pen.fillRect(12 + 10 * i, 12 + 18 * row, 10, 10);
        });
        writeHaloed(pen, words, 18 + 10 * colours.length, 17 + 18 * row);
    });
}

function writeCompass(pen, view, x, y) {
    pen.textAlign = "center";
    for (const {letter, tip, label} of view.compassArms()) {
        Object.assign(pen, {strokeStyle: INK, lineWidth: 1});
        pen.beginPath();
        pen.moveTo(x, y);
        pen.lineTo(x + tip[0], y + tip[1]);
        pen.stroke();
        writeHaloed(pen, letter, x + label[0], y + label[1]);
    }
}

// As the view is framed now. `key` is that of viewKey.
function viewPicture(view, key) {
    const {clientWidth: width, clientHeight: height} = view.canvas, scale = PICTURE_PIXELS / Math.max(width, height);
    const picture = Object.assign(html("canvas"), {width: Math.round(width * scale), height: Math.round(height * scale)});
    const pen = Object.assign(picture.getContext("2d"), {fillStyle: "#fff", font: `12px ${FONT}`, textBaseline: "middle"});
    pen.scale(scale, scale);
    pen.fillRect(0, 0, width, height);
    view.drawOnPaper(scale, () => pen.drawImage(view.canvas, 0, 0, width, height));
    writeKey(pen, key);
    for (const {element, x, y, isLeftward, drop} of view.labels.filter(({element}) => !element.hidden)) {
        pen.textAlign = isLeftward ? "right" : "left";
        writeHaloed(pen, element.textContent, x * width + (isLeftward ? -12 : 12), y * height + drop - 14);
    }
    writeCompass(pen, view, width - 50, 50);
    return new Promise(resolve => picture.toBlob(resolve));
}

// The charts carry their styles as attributes, so they need nothing of the page.
function chartsPicture(charts) {
    const width = Math.max(...charts.map(chart => chart.viewBox.baseVal.width));
    const root = document.createElementNS(charts[0].namespaceURI, "svg");
    addSvg(root, "rect", {width: "100%", height: "100%", fill: "#fff"});
    let height = 0;
    for (const chart of charts) {
        const group = addSvg(root, "g", {transform: `translate(0 ${height})`});
        group.append(...[...chart.children].filter(part => !part.matches(".cursor")).map(part => part.cloneNode(true)));
        height += chart.viewBox.baseVal.height + 6;
    }
    const attributes = {width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT, "font-size": 11};
    for (const [name, value] of Object.entries(attributes)) root.setAttribute(name, value);
    return new Blob([new XMLSerializer().serializeToString(root)], {type: "image/svg+xml"});
}
