// What the tip moves along: a plan or, for a query without one, the route that stands in for it.
"use strict";

const CLEARANCE = 4, DENSITY = 5; // columns of a track's samples, after the depth and the position

const BLOCKING_CLEARANCE = 1; // millimetres: a route that is drawn only roughly may just miss what closed it

function samplePoints(track) {
    return track.samples.map(sample => vector(sample.slice(1)));
}

// The tip `depth` along a track, or at the start if the track has no samples.
function tipAt(track, depth) {
    const samples = track.samples;
    if (samples.length === 0) return {position: vector(track.position), direction: vector(track.direction)};
    const found = samples.findIndex(sample => sample[0] >= depth);
    const next = found < 0 ? samples.length - 1 : Math.max(1, found);
    const a = samples[next - 1], b = samples[next], share = b[0] > a[0] ? (depth - a[0]) / (b[0] - a[0]) : 0;
    const sample = a.map((value, i) => mix(value, b[i], share));
    const direction = vector(b.slice(1)).sub(vector(a.slice(1))).normalize();
    return {position: vector(sample.slice(1)), direction, sample, nearest: track.nearest[next - (share < 0.5)]};
}

// The least clearance from each structure, nearest first: the checker's where it has one, and else
// that of the samples, with the depth at which they first break the rule.
function structuresOf(track) {
    const found = new Map();
    track.samples.forEach(([depth, , , , clearance], i) => {
        const name = track.nearest[i], known = found.get(name);
        if (!name) return;
        const entered = known?.entered ?? (clearance < 0 ? depth : undefined);
        found.set(name, {...(known?.clearance <= clearance ? known : {name, depth, clearance}), entered});
    });
    const checked = (track.structures ?? []).filter(({clearance}) => clearance !== null);
    for (const structure of checked.sort((a, b) => b.clearance - a.clearance)) found.set(structure.name, structure);
    return [...found.values()].sort((a, b) => a.clearance - b.clearance);
}

// Where an infeasible query's route meets what its reason names, in the order of depth.
function findBlockages({reason, route, inserted}, needle) {
    const end = route.samples.at(-1)[0], left = needle.max_length - inserted;
    if (/(^|for the first, )(the start (is|already)|every site on)/.test(reason)) return [{depth: 0, words: "blocked at the start"}];
    if (/the goal.* is inside/.test(reason)) return [{depth: end, words: "blocked at the goal"}];
    const all = route.structures, named = all.filter(({name, clearance}) => reason.includes(name) && clearance < BLOCKING_CLEARANCE);
    const met = named.length > 0 || /reach/.test(reason) ? named : all.filter(({clearance}) => clearance < 0);
    if (met.length > 0) {
        return met.slice(0, 4).map(({name, depth, entered}) => ({depth: entered ?? depth, words: `blocked by ${shortName(name)}`}))
            .sort((a, b) => a.depth - b.depth);
    }
    return [end > left ? {depth: left, words: "the needle ends here"} : {depth: end, words: "out of reach"}];
}

// Into layers: with a plan, undecided and hopeless. The last two would hide the anatomy round a plan.
function sortSites(map) {
    const kindOf = ([, , , cost, isHopeless]) => cost !== null ? 0 : isHopeless ? 2 : 1;
    map.layers = [0, 1, 2].map(kind => ({sites: map.sites.filter(site => kindOf(site) === kind), shown: kind === 0 || map.solved === 0}));
    // A few dear sites would leave all the rest one colour.
    const costs = map.layers[0].sites.map(site => site[3]).sort((a, b) => a - b);
    map.range = [costs[0], costs[Math.floor(0.95 * costs.length)]];
}

// Adds what the views need to a query of the page's data.
function prepareQuery(query, data) {
    query.box = new THREE.Box3(vector(query.low), vector(query.high));
    query.tracks = query.route ? [Object.assign(query.route, {isRoute: true})] : query.plans;
    for (const track of query.tracks) track.structures = structuresOf(track);
    query.blockages = query.route?.samples.length && query.status === "infeasible" ? findBlockages(query, data.needle) : [];
    for (const blockage of query.blockages) blockage.position = tipAt(query.route, blockage.depth).position.toArray();
    if (query.entry_map) sortSites(query.entry_map);
}
