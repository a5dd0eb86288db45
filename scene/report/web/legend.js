// What the colours of the 3D view mean: beside it on the page, and in a saved picture.
"use strict";

function partWords({name, inside, target}) {
    return shortName(name) + (inside ? " (stay inside)" : target ? " (target)" : "");
}

function trackWords(track, isChosen) {
    if (track.isRoute) return "a route that is no plan";
    if (!track.valid) return "INVALID plan";
    return isChosen ? "plan" : track.kind === "start" ? "plan from another start" : "other route";
}

function siteKey({layers: [solved, undecided, hopeless], range}) {
    const costs = [...new Set(range.map(cost => significant(cost, 3)))].join(" to ");
    return [{thing: solved, colours: SITE_RAMP, words: `entry sites, cost ${costs}`},
            {thing: undecided, colours: [OPEN_SITE_COLOUR], words: "undecided sites"},
            {thing: hopeless, colours: [HOPELESS_SITE_COLOUR], words: "hopeless sites"}].filter(({thing}) => thing.sites.length > 0);
}

// A list of {colours, words}, with the `thing` whose `shown` switches it off if there is one.
function viewKey({query, parts, track: chosen}) {
    const colours = new Map([chosen, ...query.tracks].map(track => [trackWords(track, track === chosen), planColour(track, track === chosen)]));
    return [...parts.map(part => ({thing: part, colours: [part.colour], words: partWords(part)})),
            ...(query.entry_map ? siteKey(query.entry_map) : []),
            ...[...colours].map(([words, colour]) => ({colours: [colour], words}))];
}

function legendEntry({thing, colours, words}, onchange) {
    if (!thing) return html("span", [swatch(colours[0], "swatch line"), words]);
    const tick = Object.assign(html("input"), {type: "checkbox", checked: thing.shown});
    tick.style.accentColor = colours[colours.length >> 1];
    tick.onchange = () => {
        thing.shown = tick.checked;
        onchange();
    };
    return html("label", colours.length > 1 ? [tick, words, ramp(colours)] : [tick, words]);
}
