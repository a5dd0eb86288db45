// The page's voxels and shapes, and the questions that the views ask of them.
"use strict";

const PALETTE = ["#e0605a", "#6fb7e0", "#d9c27a", "#b58ce0", "#e8935a", "#e58bb8", "#7f95e8",
                 "#a9b86a"];
// Anatomists expect these. The first match that is still free is taken.
const CUSTOMARY = [[/portal/i, "#b58ce0"], [/vein/i, "#7f95e8"], [/arter|vessel/i, "#e0605a"],
                   [/airway|bronch|ventric/i, "#6fb7e0"], [/fissure/i, "#d9c27a"]];
const INSIDE_COLOUR = "#c9d3df", PLAN_COLOUR = "#35f0b0", OTHER_COLOUR = "#c3b5ff";
const INVALID_COLOUR = "#ff3df0", GOAL_COLOUR = "#ffe14d", MARK_COLOUR = "#ffffff";
const START_COLOUR = "#9fb0c3", ROUTE_COLOUR = "#ffb020", BLOCKAGE_COLOUR = "#ff4040";
const ENDING_COLOURS = {hit: "#d5f7ea", wide: "#ffb020", stopped: "#ffb020", harmed: "#ff4040"};
// From the cheapest site of an entry map to the dearest; then those with no plan.
const SITE_RAMP = ["#f7f056", "#5ec962", "#1f7f7a", "#4b2a85"];
const OPEN_SITE_COLOUR = "#8a94a1", HOPELESS_SITE_COLOUR = "#6e3440";

function vector(numbers) {
    return new THREE.Vector3(numbers[0], numbers[1], numbers[2]);
}

function mix(a, b, share) {
    return a + (b - a) * share;
}

function planColour(plan, isChosen) {
    if (plan.isRoute) return ROUTE_COLOUR;
    if (!plan.valid) return INVALID_COLOUR;
    return isChosen ? PLAN_COLOUR : plan.kind === "start" ? START_COLOUR : OTHER_COLOUR;
}

function siteColour([, , , cost, isHopeless], [least, most]) {
    if (cost === null) return new THREE.Color(isHopeless ? HOPELESS_SITE_COLOUR : OPEN_SITE_COLOUR);
    const place = (SITE_RAMP.length - 1) * Math.min(1, (cost - least) / (most - least) || 0);
    return new THREE.Color(SITE_RAMP[Math.floor(place)]).lerp(new THREE.Color(SITE_RAMP[Math.ceil(place)]), place % 1);
}

// The checker calls what the `inside` masks leave out "the outside of" the first.
function structureColour(data, name) {
    const part = data.parts.find(part => part.name === name && !part.inside && !part.target);
    return part?.colour ?? "#7d8a9b";
}

async function inflate(text) {
    const binary = atob(text), bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
}

class Volume {
    constructor({shape, affine, offset}, bytes) {
        this.shape = shape;
        this.bytes = bytes.subarray(offset);
        this.toWorld = new THREE.Matrix4().set(...affine.flat(), 0, 0, 0, 1);
        this.toIndex = new THREE.Matrix4().getInverse(this.toWorld);
        this.box = new THREE.Box3(vector([-1, -1, -1]), vector(shape)).applyMatrix4(this.toWorld);
    }

    // Whether the voxel that holds a point is set.
    contains(x, y, z) {
        const m = this.toIndex.elements, shape = this.shape;
        const i = Math.round(m[0] * x + m[4] * y + m[8] * z + m[12]);
        const j = Math.round(m[1] * x + m[5] * y + m[9] * z + m[13]);
        const k = Math.round(m[2] * x + m[6] * y + m[10] * z + m[14]);
        if (i < 0 || j < 0 || k < 0 || i >= shape[0] || j >= shape[1] || k >= shape[2]) return false;
        const voxel = i + shape[0] * (j + shape[1] * k);
        return (this.bytes[voxel >>> 3] >> (voxel & 7) & 1) === 1;
    }

    // The trilinear interpolant of bytes on a grid along the world's axes.
    level(x, y, z) {
        const m = this.toIndex.elements, [width, height] = this.shape, bytes = this.bytes;
        const u = m[0] * x + m[12], v = m[5] * y + m[13], w = m[10] * z + m[14];
        const i = Math.floor(u), j = Math.floor(v), k = Math.floor(w);
        const row = at => mix(bytes[at], bytes[at + 1], u - i);
        const plane = at => mix(row(at), row(at + width), v - j);
        const first = i + width * (j + height * k);
        return mix(plane(first), plane(first + width * height), w - k) || 0;
    }
}

function imageValue({body, least, most}, x, y, z) {
    return mix(least, most, (body.level(x, y, z) - 1) / 254);
}

// A sphere is a capsule whose ends meet.
class Capsule {
    constructor({centre, to, radius}) {
        this.axis = new THREE.Line3(vector(centre), vector(to));
        this.radius = radius;
        this.box = new THREE.Box3().setFromPoints([vector(centre), vector(to)]).expandByScalar(radius);
    }

    contains(x, y, z) {
        const point = new THREE.Vector3(x, y, z);
        const share = this.axis.closestPointToPointParameter(point, true) || 0;
        return this.axis.at(share, new THREE.Vector3()).distanceTo(point) <= this.radius;
    }
}

class Cuboid {
    constructor({centre, quaternion: [w, x, y, z], half_extents: half}) {
        const turn = new THREE.Quaternion(x, y, z, w).normalize();
        this.own = new THREE.Box3(vector(half).negate(), vector(half));
        this.toWorld = new THREE.Matrix4().compose(vector(centre), turn, vector([1, 1, 1]));
        this.toOwn = new THREE.Matrix4().getInverse(this.toWorld);
        this.box = this.own.clone().applyMatrix4(this.toWorld);
    }

    contains(x, y, z) {
        return this.own.containsPoint(new THREE.Vector3(x, y, z).applyMatrix4(this.toOwn));
    }
}

function chooseColours(parts) {
    const obstacles = parts.filter(part => !part.inside && !part.target), taken = new Set();
    for (const part of obstacles) {
        part.colour = CUSTOMARY.find(([name, colour]) => name.test(part.name) && !taken.has(colour))?.[1];
        taken.add(part.colour);
    }
    const free = PALETTE.filter(colour => !taken.has(colour));
    obstacles.filter(part => !part.colour).forEach((part, i) => part.colour = free[i % free.length]);
    for (const part of parts) part.colour ??= part.target ? GOAL_COLOUR : INSIDE_COLOUR;
}

// Gives each part a colour and a `body`, which is null if none of it is near any plan.
async function loadAnatomy(data, encodedVoxels) {
    const bytes = await inflate(encodedVoxels);
    const volumes = data.volumes.map(volume => volume && new Volume(volume, bytes));
    for (const part of data.parts) {
        part.shown = true;
        part.body = "volume" in part ? volumes[part.volume]
                  : part.kind === "box" ? new Cuboid(part) : new Capsule(part);
    }
    chooseColours(data.parts);
    for (const field of [data.density, data.image]) if (field) field.body = volumes[field.volume];
}
