// "report.html#NAME" shows that query, and choosing a query goes to its address.
"use strict";

function addressOf(query) {
    return `#${encodeURIComponent(query.name)}`;
}

function nameInAddress() {
    const text = location.hash.slice(1);
    try {
        return decodeURIComponent(text);
    } catch {
        return text; // a % that was typed as it is
    }
}

// The first query if the address names none, and undefined if it names one that is not there.
function queryInAddress(queries) {
    const name = nameInAddress();
    return name ? queries.find(query => query.name === name) : queries[0];
}
