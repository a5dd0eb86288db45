// The table of queries, and the table of one query's routes.
"use strict";

const MOST_STRUCTURES = 12;

// In a narrow window a row becomes a card, in which each cell shows its own label.
function queryRow(query, choose) {
    const [plan] = query.plans, link = Object.assign(html("a", query.name), {href: addressOf(query)});
    const numbers = figures(query, plan).map(([name, value, unit]) => {
        const cell = html("td", value, value === "–" ? "figure blank" : "figure");
        Object.assign(cell.dataset, {name, unit});
        return cell;
    });
    const cells = [html("td", link), html("td", badge(judge(query, plan).kind)), ...numbers, html("td", notes(query))];
    return Object.assign(html("tr", cells), {onclick: choose});
}

function degrees(radians) {
    return radians * 180 / Math.PI;
}

// The first roll is set before insertion.
function totalRoll({arcs}) {
    return degrees(arcs.slice(1).reduce((sum, [roll]) => sum + Math.abs(roll), 0));
}

function tightestRadius({arcs}) {
    return 1 / arcs.reduce((most, [, curvature]) => Math.max(most, curvature), 0);
}

// Each is a title, and what a plan shows under it.
function measureRows(query) {
    const rows = [["Status", plan => badge(judge(query, plan).kind)], ["Cost", plan => significant(plan.cost)],
                  ["Length, mm", plan => fixed(plan.length, 1)], ["Arcs", plan => String(plan.arcs.length)],
                  ["Tightest radius, mm", plan => significant(tightestRadius(plan), 3)],
                  ["Roll after entry, °", plan => fixed(totalRoll(plan), 0)]];
    const forecasts = ["hit", "harm"].map(key => [`Forecast of ${key}`, ({forecast}) => forecast ? percent(forecast[key]) : "–"]);
    return query.plans.some(plan => plan.forecast) ? [...rows, ...forecasts] : rows;
}

function structureRows(data, query, show) {
    const names = new Set(query.plans.flatMap(plan => plan.structures.map(({name}) => name)));
    return [...names].slice(0, MOST_STRUCTURES).map(name => [
        [swatch(structureColour(data, name)), `Clearance from ${shortName(name)}, mm`], plan => {
            const found = plan.structures.find(structure => structure.name === name);
            if (!found) return "–";
            // A valid plan that is exactly on the limit is spared a minus sign.
            const clearance = plan.valid ? Math.max(0, found.clearance) : found.clearance;
            return button([fixed(clearance, 2), html("small", `at ${fixed(query.inserted + found.depth, 0)} mm`)],
                          () => show(plan, found.depth), "link");
        }]);
}

// A column for each plan. `show(plan, depth)` goes to a place on one.
function fillRouteTable(table, data, query, show) {
    const titles = query.plans.map(plan => html("th", button(routeName(query, plan), () => show(plan), "link")));
    const rows = [...measureRows(query), ...structureRows(data, query, show)].map(([title, cell]) =>
        html("tr", [html("th", title), ...query.plans.map(plan => html("td", cell(plan)))]));
    table.replaceChildren(html("thead", html("tr", [html("td"), ...titles])), html("tbody", rows));
}

function markRoute(table, rank) {
    for (const row of table.rows) [...row.cells].forEach((cell, i) => cell.classList.toggle("chosen", i === rank + 1));
}
