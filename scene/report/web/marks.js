// What the 3D view draws among the anatomy: tracks, starts, goals, blockages and the entry map.
"use strict";

const MOST_GOAL_LABELS = 8, DASH_SAMPLES = 4;

class Marks {
    // Positions become relative to `origin`.
    constructor(query, chosen, radius, origin, fov) {
        Object.assign(this, {origin, radius, meshes: [], labels: [], neutrals: []});
        for (const track of query.tracks) this.addTrack(track, track === chosen);
        this.addStarts(query.starts, chosen);
        this.addGoals(query.goals);
        for (const {position, words} of query.blockages) {
            const point = this.local(position), shape = new THREE.OctahedronBufferGeometry(radius + 1.6);
            const [, ghost] = this.add(shape.translate(point.x, point.y, point.z), BLOCKAGE_COLOUR);
            ghost.material.opacity = 0.9; // it is usually inside what blocks
            ghost.renderOrder = 1;
            this.labels.unshift({words, point, className: "blockage"});
        }
        if (chosen.spread) this.addSpread(chosen.spread);
        if (query.entry_map) this.addSites(query.entry_map, fov);
        this.tip = chosen.samples.length ? this.add(new THREE.TorusBufferGeometry(radius + 1.1, 0.28, 10, 32), MARK_COLOUR) : [];
    }

    local(position) {
        return vector(position).sub(this.origin);
    }

    // A mark shows faintly through whatever hides it.
    add(geometry, color) {
        const glow = new THREE.Color(color).multiplyScalar(0.25);
        const solid = new THREE.Mesh(geometry, new THREE.MeshPhongMaterial({color, emissive: glow, fog: false}));
        const ghost = new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({
            color, transparent: true, opacity: 0.35, depthFunc: THREE.GreaterDepth, depthWrite: false, fog: false}));
        this.meshes.push(solid, ghost);
        if (color === MARK_COLOUR) this.neutrals.push(solid.material, ghost.material);
        return [solid, ghost];
    }

    // A route is dashed and thin, so that nobody takes it for a plan.
    addTrack(track, isChosen) {
        const points = samplePoints(track).map(point => point.sub(this.origin)), colour = planColour(track, isChosen);
        if (!(track.samples.at(-1)?.[0] > 0)) return;
        if (!track.isRoute) {
            this.add(tube(points, isChosen ? this.radius : this.radius / (track.kind === "start" ? 3 : 2)), colour);
            return;
        }
        for (let i = 0; i + 1 < points.length; i += DASH_SAMPLES + 2) this.add(tube(points.slice(i, i + DASH_SAMPLES + 1), 0.45), colour);
    }

    addCone({position, direction}, size, colour) {
        const centre = this.local(position).addScaledVector(vector(direction), -1.5 * size);
        this.add(aimed(new THREE.ConeBufferGeometry(size, 3 * size, 24), centre, vector(direction)), colour);
    }

    addStarts(starts, chosen) {
        for (const start of starts.filter((start, i) => i !== chosen.start && !start.is_surface)) {
            this.addCone(start, 0.7, start.status === "infeasible" ? BLOCKAGE_COLOUR : START_COLOUR);
        }
        this.addCone(chosen, this.radius + 0.9, MARK_COLOUR);
        this.labels.push({words: "start", point: this.local(chosen.position)});
    }

    // A goal that is a mask is drawn with the anatomy.
    addGoals(goals) {
        goals.forEach(({position, tolerance, is_mask: isMask}, i) => {
            const point = this.local(position), word = isMask ? "target" : "goal";
            if (!isMask) this.add(ball(point, Math.max(tolerance, 1.4 * this.radius)), GOAL_COLOUR);
            if (i < MOST_GOAL_LABELS) this.labels.push({words: goals.length > 1 ? `${word} ${i}` : word, point});
        });
    }

    addSpread(spread) {
        const mesh = lines(spread.map(({points}) => points.map(point => this.local(point))),
                           spread.map(({ending}) => new THREE.Color(ENDING_COLOURS[ending])));
        this.meshes.push(mesh);
    }

    // Sites without a plan are small and faint, or they would hide the organ.
    addSites({layers, range}, fov) {
        for (const layer of layers) {
            const isSolved = layer === layers[0];
            const mesh = dots(layer.sites.map(site => this.local(site)), layer.sites.map(site => siteColour(site, range)),
                              isSolved ? 1.3 : 0.6, fov, isSolved ? 1 : 0.5);
            mesh.userData.part = layer;
            this.meshes.push(mesh);
        }
    }

    showTip({position, direction}) {
        for (const mesh of this.tip) {
            mesh.position.copy(position).sub(this.origin);
            mesh.quaternion.setFromUnitVectors(vector([0, 0, 1]), direction);
        }
    }
}
