// The geometries and materials of the 3D view.
"use strict";

// Cuts a surface off at `near` from the plans. Through a cut, the flat inner side looks solid.
function anatomyMaterial(part, near) {
    const opacity = part.inside ? 0.2 : part.target ? 0.55 : 1;
    const material = new THREE.MeshPhongMaterial({
        color: part.colour, specular: 0x333333, shininess: 35, side: part.target ? THREE.FrontSide : THREE.DoubleSide,
        transparent: opacity < 1, opacity, depthWrite: opacity === 1});
    material.onBeforeCompile = shader => {
        shader.uniforms.limit = near;
        shader.vertexShader = "attribute float away;\nvarying float vAway;\n" +
            shader.vertexShader.replace("#include <fog_vertex>", "$&\nvAway = away;");
        shader.fragmentShader = "uniform float limit;\nvarying float vAway;\n" +
            shader.fragmentShader.replace("#include <fog_fragment>", `
                if (vAway > limit) discard;
                if (opacity < 1.0) gl_FragColor.a *= smoothstep(limit, 0.6 * limit, vAway);
                else if (!gl_FrontFacing) gl_FragColor.rgb = 0.55 * diffuse;
                $&`);
    };
    return material;
}

function ball(centre, radius) {
    return new THREE.SphereBufferGeometry(radius, 32, 20).translate(centre.x, centre.y, centre.z);
}

function tube(points, radius) {
    return new THREE.TubeBufferGeometry(new THREE.CatmullRomCurve3(points), points.length, radius, 16);
}

// A geometry made along +y about the origin, laid along `direction` about `centre`.
function aimed(geometry, centre, direction) {
    const turn = new THREE.Quaternion().setFromUnitVectors(vector([0, 1, 0]), direction.clone().normalize());
    return geometry.applyMatrix(new THREE.Matrix4().compose(centre, turn, vector([1, 1, 1])));
}

function shapeGeometries(body) {
    if (body instanceof Cuboid) {
        const size = body.own.getSize(new THREE.Vector3());
        return [new THREE.BoxBufferGeometry(size.x, size.y, size.z).applyMatrix(body.toWorld)];
    }
    const {axis, radius} = body, length = axis.distance();
    if (length === 0) return [ball(axis.start, radius)];
    const shaft = new THREE.CylinderBufferGeometry(radius, radius, length, 32, 1, true);
    return [ball(axis.start, radius), ball(axis.end, radius),
            aimed(shaft, axis.getCenter(new THREE.Vector3()), axis.delta(new THREE.Vector3()))];
}

function lines(paths, colours) {
    const points = [], tints = [];
    paths.forEach((path, i) => path.slice(1).forEach((point, j) => {
        points.push(path[j], point);
        tints.push(...colours[i].toArray(), ...colours[i].toArray());
    }));
    const geometry = new THREE.BufferGeometry().setFromPoints(points);
    geometry.setAttribute("color", new THREE.Float32BufferAttribute(tints, 3));
    return new THREE.LineSegments(geometry, new THREE.LineBasicMaterial({
        vertexColors: THREE.VertexColors, transparent: true, opacity: 0.3, depthTest: false, fog: false}));
}

// Round, and `size` millimetres wide for a camera of that `fov`. Each comes 1.5 mm toward the camera,
// as a voxel's centre lies under its mask's surface.
function dots(points, colours, size, fov, opacity) {
    const geometry = new THREE.BufferGeometry().setFromPoints(points);
    geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours.flatMap(colour => colour.toArray()), 3));
    const material = new THREE.PointsMaterial({
        vertexColors: THREE.VertexColors, size: size / Math.tan(fov * Math.PI / 360), fog: false,
        transparent: opacity < 1, opacity, depthWrite: opacity === 1});
    material.onBeforeCompile = shader => {
        shader.vertexShader = shader.vertexShader.replace(
            "#include <fog_vertex>", "$&\ngl_Position = projectionMatrix * vec4(mvPosition.xyz - 1.5 * normalize(mvPosition.xyz), 1.0);");
        shader.fragmentShader = shader.fragmentShader.replace(
            "#include <fog_fragment>", "if (length(gl_PointCoord - 0.5) > 0.5) discard;\n$&");
    };
    return new THREE.Points(geometry, material);
}

function emptyGroup(group) {
    for (const mesh of group.children) {
        mesh.geometry.dispose();
        mesh.material.dispose();
    }
    group.children.length = 0;
}
