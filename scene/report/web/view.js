// The 3D view. Its scene is in RAS millimetres from the middle of the query's region.
"use strict";

const MOST_GUIDES = 300, COMPASS_PIXELS = 26, LABEL_PIXELS = 18, SIDES = 12, FOG_COLOUR = "#18212d";
const FRAME_MARGIN = 12; // millimetres round the tracks
const SITE_SURROUNDINGS = 8; // millimetres round the sites that have a plan
const KEY_TURN = Math.PI / 18, KEY_ZOOM = 1.2, KEY_PAN = 0.03;
const ARROWS = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1]};
const ZOOM_KEYS = {"+": 1, "=": 1, "-": -1, "_": -1};

function thinned(points, most) {
    const stride = Math.ceil(points.length / most);
    return points.filter((_, i) => i % stride === 0 || i === points.length - 1);
}

// The anatomy is shown near these.
function guidePoints(query) {
    const ends = [...query.tracks, ...query.goals].map(({position}) => vector(position));
    const along = query.tracks.flatMap(track => samplePoints(track).filter((_, i, all) => i % 4 === 0 || i === all.length - 1));
    return [...thinned(along, MOST_GUIDES), ...thinned(ends.filter(end => query.box.containsPoint(end)), 32)];
}

class View {
    // Throws if the browser has no WebGL.
    constructor(canvas, labelLayer, compass, data) {
        Object.assign(this, {canvas, labelLayer, compass, data, near: {value: data.near}, labels: []});
        this.renderer = new THREE.WebGLRenderer({canvas, antialias: true, alpha: true, preserveDrawingBuffer: true});
        this.camera = new THREE.PerspectiveCamera(30, 1, 1, 1e5);
        this.camera.up.set(0, 0, 1);
        const lamp = new THREE.DirectionalLight(0xffffff, 0.7);
        lamp.position.set(-0.5, 0.8, 1);
        this.camera.add(lamp, lamp.target);
        this.anatomy = new THREE.Group();
        this.markGroup = new THREE.Group();
        this.scene = new THREE.Scene().add(this.camera, this.anatomy, this.markGroup,
                                           new THREE.AmbientLight(0xffffff, 0.42));
        this.scene.fog = new THREE.Fog(FOG_COLOUR);
        this.controls = Object.assign(new THREE.OrbitControls(this.camera, canvas), {screenSpacePanning: true, enableKeys: false});
        this.controls.addEventListener("change", () => this.drawSoon());
        this.controls.addEventListener("start", () => this.isMoved = true);
        canvas.addEventListener("keydown", event => this.pressKey(event));
    }

    local(position) {
        return vector(position).sub(this.origin);
    }

    showQuery(query, parts) {
        Object.assign(this, {query, parts});
        this.origin = query.box.getCenter(new THREE.Vector3());
        this.guides = guidePoints(query).map(point => point.sub(this.origin));
        emptyGroup(this.anatomy);
        for (const part of parts) {
            for (const mesh of this.meshesOf(part)) {
                mesh.userData.part = part;
                this.anatomy.add(mesh);
            }
        }
        this.resetCamera();
    }

    // The sites with a plan, if this is their surface. An airway's lie in the lung too, so obstacles go first.
    sitesOn(part) {
        const sites = thinned(this.query.entry_map?.layers[0].sites ?? [], MOST_GUIDES).map(vector);
        const holders = this.parts.filter(({body, target}) => !target && 2 * sites.filter(({x, y, z}) => body.contains(x, y, z)).length > sites.length);
        return part === (holders.find(({inside}) => !inside) ?? holders[0]) ? sites : [];
    }

    // A target is shown whole, however far from the tracks, and a start surface near its sites too.
    meshesOf(part) {
        if (part.body instanceof Volume) {
            const sites = this.sitesOn(part), box = new THREE.Box3().setFromPoints(sites).expandByScalar(SITE_SURROUNDINGS).union(this.query.box);
            const surface = maskSurface(part.body, box, this.origin), reach = part.target ? 1e6 : this.data.near;
            return [new THREE.Mesh(trimSurface(surface, [...this.guides, ...sites.map(site => site.sub(this.origin))], reach),
                                   anatomyMaterial(part, part.target ? {value: reach} : this.near))];
        }
        const {x, y, z} = this.origin;
        return shapeGeometries(part.body).map(geometry => new THREE.Mesh(
            geometry.translate(-x, -y, -z), new THREE.MeshPhongMaterial({color: part.colour})));
    }

    showTrack(track) {
        emptyGroup(this.markGroup);
        this.marks = new Marks(this.query, track, Math.max(0.2, this.data.needle.diameter / 2), this.origin, this.camera.fov);
        for (const mesh of this.marks.meshes) this.markGroup.add(mesh);
        this.labels = this.marks.labels.map(({words, point, className}) => ({element: html("span", words, className), point}));
        this.labelLayer.replaceChildren(...this.labels.map(({element}) => element));
    }

    showTip(tip) {
        this.marks.showTip(tip);
        this.drawSoon();
    }

    // How many of the guides an obstacle hides from far away in `direction`.
    hiddenFrom(direction) {
        const bodies = this.parts.filter(part => !part.inside && !part.target).map(part => part.body);
        const steps = Array.from({length: this.near.value}, (_, i) => i + 1);
        return this.guides.filter(guide => steps.some(step => {
            const {x, y, z} = guide.clone().add(this.origin).addScaledVector(direction, step);
            return bodies.some(body => body.contains(x, y, z));
        })).length;
    }

    // From a little above, on the side where the plan looks longest and the least of it is hidden.
    bestSide() {
        const guides = this.guides, first = guides[0];
        const farthest = guides.reduce((a, b) => a.distanceTo(first) > b.distanceTo(first) ? a : b);
        const chord = farthest.clone().sub(first).normalize();
        const sides = Array.from({length: SIDES}, (_, i) => {
            const angle = 2 * Math.PI * i / SIDES;
            const direction = vector([Math.sin(angle), Math.cos(angle), 0.25]).normalize();
            return {direction, flaw: this.hiddenFrom(direction) / guides.length + direction.dot(chord) ** 2};
        });
        return sides.reduce((a, b) => b.flaw < a.flaw ? b : a).direction;
    }

    // Backs away until the tracks, the targets and the nearby sites that have a plan fit both across and up.
    frame(side) {
        const {entry_map: map, goals, box} = this.query;
        const places = [...goals.flatMap(({low, high}) => [low, high]), ...map?.layers[0].sites ?? []].filter(place => box.containsPoint(vector(place)));
        const points = [...this.guides, ...thinned(places, MOST_GUIDES).map(place => this.local(place))];
        const centre = new THREE.Box3().setFromPoints(points).getCenter(this.controls.target);
        const right = this.camera.up.clone().cross(side).normalize(), up = side.clone().cross(right);
        const upward = Math.tan(this.camera.fov * Math.PI / 360), across = upward * (this.canvas.clientWidth / this.canvas.clientHeight || 1);
        const needed = points.map(point => point.clone().sub(centre)).map(offset => offset.dot(side) + Math.max(
            (Math.abs(offset.dot(right)) + FRAME_MARGIN) / across, (Math.abs(offset.dot(up)) + FRAME_MARGIN) / upward));
        this.camera.position.copy(centre).addScaledVector(side, Math.max(100, ...needed));
        this.controls.update();
    }

    resetCamera() {
        this.isMoved = false;
        this.frame(this.side = this.bestSide());
    }

    resize() {
        if (!this.isMoved) this.frame(this.side);
        this.drawSoon();
    }

    // Arrows orbit, or pan with Shift; + and - zoom; Home resets.
    pressKey(event) {
        const [across, up] = ARROWS[event.key] ?? [0, 0], zoom = ZOOM_KEYS[event.key] ?? 0;
        if (event.ctrlKey || event.metaKey || event.altKey || !(across || up || zoom || event.key === "Home")) return;
        event.preventDefault();
        if (event.key === "Home") return this.resetCamera();
        const {camera, controls: {target}} = this, offset = camera.position.clone().sub(target);
        if (event.shiftKey) {
            target.add(vector([across, up, 0]).applyQuaternion(camera.quaternion).multiplyScalar(KEY_PAN * offset.length()));
        } else {
            const polar = offset.angleTo(camera.up), tilt = Math.min(Math.PI - 0.01, Math.max(0.01, polar - up * KEY_TURN)) - polar;
            offset.applyAxisAngle(camera.up.clone().cross(offset).normalize(), tilt).applyAxisAngle(camera.up, across * KEY_TURN);
        }
        camera.position.copy(target).addScaledVector(offset, KEY_ZOOM ** -zoom);
        this.isMoved = true;
        this.controls.update();
    }

    // In shares of the view, so that they stay in place when it is printed at another size. A label
    // points away from the middle if it fits there, and drops below any earlier one that it would cover.
    placeLabels(width, height) {
        const taken = [];
        for (const label of this.labels) {
            const {x, y, z} = label.point.clone().project(this.camera), {element} = label;
            element.hidden = z > 1 || Math.abs(x) > 1 || Math.abs(y) > 1;
            const fitsOutward = (1 - Math.abs(x)) * width / 2 > element.offsetWidth + 14;
            Object.assign(label, {x: (1 + x) / 2, y: (1 - y) / 2, isLeftward: fitsOutward === x < 0, drop: 0});
            const [left, right] = [0, (label.isLeftward ? -1 : 1) * (element.offsetWidth + 10)].map(by => label.x * width + by).sort((a, b) => a - b);
            const covers = ([from, to, level]) => from < right && left < to && Math.abs(label.y * height + label.drop - level) < LABEL_PIXELS;
            while (taken.some(covers)) label.drop += LABEL_PIXELS / 2;
            taken.push([left, right, label.y * height + label.drop]);
            element.classList.toggle("leftward", label.isLeftward);
            Object.assign(element.style, {left: `${100 * label.x}%`, top: `${100 * label.y}%`, marginTop: `${label.drop}px`});
        }
    }

    compassArms() {
        const turn = this.camera.quaternion.clone().conjugate();
        return [..."RAS"].map((letter, axis) => {
            const {x, y} = vector([0, 0, 0]).setComponent(axis, COMPASS_PIXELS).applyQuaternion(turn);
            const beyond = 1 + 9 / Math.max(1, Math.hypot(x, y));
            return {letter, tip: [x, -y], label: [x * beyond, -y * beyond]};
        });
    }

    drawCompass() {
        this.compass.replaceChildren();
        for (const {letter, tip: [x2, y2], label: [x, y]} of this.compassArms()) {
            addSvg(this.compass, "line", {x2, y2});
            addSvg(this.compass, "text", {x, y}, letter);
        }
    }

    drawSoon() {
        this.request ||= requestAnimationFrame(() => this.draw());
    }

    draw(pixelRatio = devicePixelRatio) {
        cancelAnimationFrame(this.request);
        this.request = 0;
        const {clientWidth: width, clientHeight: height} = this.canvas;
        if (!width || !this.query) return;
        const distance = this.camera.position.distanceTo(this.controls.target);
        const size = [width, height, pixelRatio];
        if (`${size}` !== `${this.size}`) this.renderer.setDrawingBufferSize(...this.size = size); // it allocates anew
        this.canvas.parentElement.style.setProperty("--shape", width / height);
        Object.assign(this.camera, {aspect: width / height, near: distance / 20, far: distance * 50});
        this.camera.updateProjectionMatrix();
        Object.assign(this.scene.fog, {near: distance - 10, far: distance + 70 + distance / 10});
        for (const mesh of [...this.anatomy.children, ...this.markGroup.children]) mesh.visible = mesh.userData.part?.shown ?? true;
        this.renderer.render(this.scene, this.camera);
        this.placeLabels(width, height);
        this.drawCompass();
    }

    // Calls `copy` while the canvas holds a larger picture, in colours that suit white paper.
    drawOnPaper(pixelRatio, copy) {
        const recolour = (fog, neutral) => {
            this.scene.fog.color.set(fog);
            for (const material of this.marks.neutrals) material.color.set(neutral);
        };
        recolour("#ffffff", INK);
        this.draw(pixelRatio);
        copy();
        recolour(FOG_COLOUR, MARK_COLOUR);
        this.draw();
    }
}
