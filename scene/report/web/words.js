// What the page says about the run, each query and each plan.
"use strict";

// What docs/formats.md allows a reported figure.
const COST_SHARE = 2e-3, BOUND_SHARE = 2e-4, COST_SLACK = 1e-6;
const STOPS = {
    time: "it ran out of time", nodes: "it used its budget of nodes",
    memory: "it used its budget of memory", cancelled: "it was cancelled",
    exhausted: "it had tried everything at its resolution", gap: "the bound met the cost"};

function counted(count, one, many) {
    return `${count} ${count === 1 ? one : many}`;
}

// A part is named after its file unless the problem names it.
function shortName(name) {
    return name.replace(/(.)\.(nii(\.gz)?|(seg\.)?nrrd|nhdr|mh[ad]|mg[hz]|stl|obj|ply|vt[kp])$/i, "$1");
}

function isBoundWrong(query, plan) {
    return plan.valid && query.bound > plan.cost * (1 + BOUND_SHARE) + COST_SLACK;
}

// `kind` is the label and its style.
function judge(query, plan) {
    if (!plan && query.status === "infeasible") {
        return {kind: "infeasible", text: `No valid plan exists: ${query.reason || "the results give no reason"}.`};
    }
    if (!plan) {
        const stop = STOPS[query.stopped] ? ` The search stopped because ${STOPS[query.stopped]}.` : "";
        return {kind: "unsolved", text: `No plan was found, but one may exist.${stop}`};
    }
    if (!plan.valid) return {kind: "invalid", text: `This plan fails the check: ${plan.reason}`};
    if (plan.stated_cost !== null && Math.abs(plan.stated_cost - plan.cost) > COST_SHARE * plan.cost + COST_SLACK) {
        return {kind: "misreported", text: `The plan is valid, but the results give its cost as ${significant(plan.stated_cost)}.`};
    }
    if (isBoundWrong(query, plan)) {
        return {kind: "misreported", text: "The plan is valid, but the results' lower bound is above its cost."};
    }
    const nearest = plan.obstacle ? ` It comes nearest to ${shortName(plan.obstacle)}, ${fixed(query.inserted + plan.clearance_depth, 1)} mm deep.` : "";
    return {kind: "valid", text: `Every point of the curve was checked.${nearest}`};
}

function routeName(query, plan) {
    const rank = query.plans.indexOf(plan);
    return rank === 0 ? "Best" : plan.kind === "start" ? `From start ${plan.start}` : `Alternative ${rank}`;
}

function percent({value, low, high}) {
    return `${fixed(100 * value, 1)}% (${fixed(100 * low, 1)} to ${fixed(100 * high, 1)})`;
}

function forecastWords({forecast, spread}) {
    if (!forecast) return "";
    return ` From ${forecast.trials} simulated insertions, the forecast of a hit is ${percent(forecast.hit)}, and of harm ${percent(forecast.harm)}.` +
        (forecast.acceptable ? "" : " That is NOT within the limit.") + " This is an estimate, not a proof." +
        (spread ? ` The thin lines are ${spread.length} such insertions: orange ones miss, and red ones harm.` : "");
}

function routeWords({kind}) {
    return ` The orange line is no plan, but ${{
        last: "the last route to close, along which those depths were measured",
        shortest: "the shortest curve to the goal", straight: "the straight line to the goal"}[kind]}.`;
}

// What became of the starts that have no column in the table of routes.
function startWords({starts, entry_map: map}) {
    const tally = status => starts.filter(start => start.status === status).length;
    const parts = [[tally("solved"), "with a plan"], [tally("infeasible"), "proved to have none"], [tally("not_found"), "undecided"]];
    const sites = map && [[map.solved, "with a plan"], [map.hopeless, "proved hopeless"], [map.count - map.solved - map.hopeless, "undecided"]];
    const list = counts => counts.filter(([count]) => count > 0).map(words => words.join(" ")).join(", ");
    return [starts.length > 1 && list(parts) && `Of ${starts.length} starts: ${list(parts)}.`,
            map && `Of ${map.count} entry sites: ${list(sites)}.`].filter(Boolean).join(" ");
}

function tipWords(data, {query, track, depth, tip: {position, sample, nearest}}) {
    const place = `(${position.toArray().map(value => fixed(value, 1)).join(", ")})`;
    if (!sample) return `at the start ${place}`;
    const room = nearest ? `clearance ${fixed(sample[CLEARANCE], 2)} mm from ${shortName(nearest)}` : `nothing within ${data.reach} mm`;
    return `${fixed(query.inserted + depth, 1)} mm${track.isRoute ? " along the route" : ""}, at ${place}, ${room}`;
}

function badge(kind) {
    return html("span", kind, `status ${kind}`);
}

// The table's columns, and the figures above the view.
function figures(query, plan) {
    const hasGap = plan?.valid && query.bound > 0 && !isBoundWrong(query, plan);
    // A valid plan that is exactly on the limit is spared a minus sign.
    const clearance = plan?.valid && plan.clearance < 0 ? 0 : plan?.clearance;
    return [["Cost", significant(plan?.cost), ""],
            ["Lower bound", query.bound > 0 ? significant(query.bound) : "–", ""],
            ["Gap", hasGap ? `${fixed(Math.max(0, 100 * (plan.cost / query.bound - 1)), 1)}%` : "–", ""],
            ["Length", fixed(plan?.length, 1), " mm"],
            ["Least clearance", fixed(clearance, 3), " mm"],
            ["Time", query.seconds > 0 ? duration(query.seconds) : "–", ""]];
}

function notes(query) {
    const [plan] = query.plans, others = query.plans.filter(other => other.kind === "alternative");
    const {kind, text} = judge(query, plan);
    if (kind !== "valid") return text;
    const invalid = query.plans.filter(other => !other.valid).length;
    return [others.length > 0 && counted(others.length, "alternative", "alternatives"),
            invalid > 0 && `${counted(invalid, "other plan", "other plans")} INVALID`,
            plan.forecast && `forecast to hit ${fixed(100 * plan.forecast.hit.value, 0)}%${plan.forecast.acceptable ? "" : ", NOT within the limit"}`,
            query.starts.length > 1 && `from start ${plan.start} of ${query.starts.length}, counting from 0`,
            STOPS[query.stopped] && `stopped as ${STOPS[query.stopped]}`].filter(Boolean).join("; ");
}

function overview(data) {
    const tally = new Map();
    for (const query of data.queries) {
        const {kind} = judge(query, query.plans[0]);
        tally.set(kind, (tally.get(kind) ?? 0) + 1);
    }
    const {diameter, max_length: length, min_radius: radius} = data.needle;
    const terms = data.terms.map(({kind, name, weight}) => (weight === 1 ? "" : `${weight} × `) + (kind === "map" ? name : kind));
    return [`${counted(data.queries.length, "query", "queries")}: ${[...tally].map(([kind, count]) => `${count} ${kind}`).join(", ")}`,
            `needle ${diameter} mm wide, ${length} mm long, least radius ${radius} mm`,
            `cost: ${terms.join(" + ") || "length"}`,
            data.planner && `planner: ${data.planner}`].filter(Boolean).join(" · ");
}
