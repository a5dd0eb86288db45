// Making elements. Text only ever goes in as text, so no name can become markup.
"use strict";

function byId(id) {
    return document.getElementById(id);
}

// `content` is a string, an element, or a list of them.
function html(tag, content = [], className = "") {
    const element = Object.assign(document.createElement(tag), {className});
    for (const child of [content].flat()) element.append(child);
    return element;
}

function button(text, onclick, className = "") {
    return Object.assign(html("button", text, className), {type: "button", onclick});
}

function swatch(background, className = "swatch") {
    const element = html("i", [], className);
    element.style.background = background;
    return element;
}

function ramp(colours) {
    return swatch(`linear-gradient(to right, ${colours.join(", ")})`, "ramp");
}

function addSvg(parent, tag, attributes, text = "") {
    const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return element;
}

function significant(value, digits = 4) {
    return Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : "–";
}

function fixed(value, places) {
    return Number.isFinite(value) ? value.toFixed(places) : "–";
}
