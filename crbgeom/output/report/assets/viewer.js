"use strict";

// Draws a scene on the canvas of viewer.html, with a wedge about Z cut away and the cut faces filled.
// Returns a function that frees what the view holds, for a page that shows one after another.
function showScene({ linear, whole, meshes }) {
  const CREASE_DEGREES = 35;
  // The rollers and the inner ring lose a narrower wedge than the rest, so that they show.
  const EXPOSED_SHARE = 0.55;
  // In radians. A cut right on a mesh's seam would catch stray faces.
  const OFF_THE_SEAM = 1e-4;
  const MOST_ZOOM = 20;
  // The view opens no wider than this many of the bearing's radii.
  const OPENING_RADII = 2.2;
  const canvas = document.getElementById("view");
  const [cut, zoom] = ["cut", "zoom"].map((id) => document.getElementById(id));
  // A whole machine has no one axis, so it opens uncut.
  if (whole) cut.value = 0;
  const vector = (...xyz) => new THREE.Vector3(...xyz);

  let renderer;
  try {
    renderer = new THREE.WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true });
  } catch {
    canvas.parentElement.textContent = "The 3D view needs WebGL, which this browser has off.";
    return () => {};
  }
  renderer.setClearColor(0xffffff);

  function decode(text, Numbers) {
    return new Numbers(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
  }

  // Every copy of a part in one geometry, smooth across the facets of a curve only.
  function geometryOf(mesh) {
    const vertices = decode(mesh.vertices, Float32Array);
    const corners = Array.from(decode(mesh.triangles, Uint32Array));
    const points = corners.map((index) => vector().fromArray(vertices, 3 * index));
    const facing = points.map((_, i) =>
      new THREE.Triangle(...points.slice(i - (i % 3), i - (i % 3) + 3)).getNormal(vector()),
    );
    const meeting = Array.from({ length: vertices.length / 3 }, () => []);
    corners.forEach((index, i) => meeting[index].push(facing[i]));
    const smooth = Math.cos(THREE.MathUtils.degToRad(CREASE_DEGREES));
    const normals = corners.map((index, i) =>
      meeting[index]
        .filter((other) => other.dot(facing[i]) > smooth)
        .reduce((sum, other) => sum.add(other), vector())
        .normalize(),
    );
    const poses = mesh.poses.map((pose) => new THREE.Matrix4().fromArray(pose));
    const placed = (vectors, move) =>
      new THREE.Float32BufferAttribute(
        poses.flatMap((pose) => vectors.flatMap((each) => each.clone()[move](pose).toArray())),
        3,
      );
    return new THREE.BufferGeometry()
      .setAttribute("position", placed(points, "applyMatrix4"))
      .setAttribute("normal", placed(normals, "transformDirection"));
  }

  function sphereRound(some) {
    const extent = new THREE.Box3();
    for (const geometry of some) {
      extent.union(new THREE.Box3().setFromBufferAttribute(geometry.attributes.position));
    }
    return extent.getBoundingSphere(new THREE.Sphere());
  }

  const geometries = meshes.map(geometryOf);
  const { center: centre, radius } = sphereRound(geometries);

  const scene = new THREE.Scene();
  const halfPlane = new THREE.PlaneGeometry(4 * radius, 8 * radius)
    .translate(2 * radius, 0, 0)
    .rotateX(Math.PI / 2);
  const behindItsEdges = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  let renderOrder = 0;
  const inTurn = (object) => Object.assign(object, { renderOrder: renderOrder++ });

  // Where the triangles cross the half plane that starts on the axis and runs along `outward`.
  function crossings(geometry, plane, outward) {
    const { position } = geometry.attributes;
    const corners = [vector(), vector(), vector()];
    const [edge, hit, ends] = [new THREE.Line3(), vector(), []];
    for (let first = 0; first < position.count; first += 3) {
      corners.forEach((corner, i) => corner.fromBufferAttribute(position, first + i));
      const hits = [];
      corners.forEach((corner, i) => {
        if (plane.intersectLine(edge.set(corner, corners[(i + 1) % 3]), hit)) hits.push(hit.clone());
      });
      if (hits.length === 2 && hits.some((each) => each.dot(outward) > 0)) {
        ends.push(...hits.map((each) => each.addScaledVector(outward, Math.max(0, -each.dot(outward)))));
      }
    }
    return new THREE.BufferGeometry().setFromPoints(ends);
  }

  // One side of a part's wedge. The stencil counts back faces less front faces, which is not
  // zero inside the solid.
  function cutFace(geometry, color, ink) {
    const plane = new THREE.Plane();
    const counter = (side, stencilZPass) =>
      new THREE.Mesh(
        geometry,
        new THREE.MeshBasicMaterial({
          side,
          stencilZPass,
          clippingPlanes: [plane],
          colorWrite: false,
          depthWrite: false,
          depthTest: false,
          stencilWrite: true,
        }),
      );
    const paint = new THREE.MeshBasicMaterial({
      color: color.clone().lerp(new THREE.Color(1, 1, 1), 0.25),
      side: THREE.DoubleSide,
      stencilWrite: true,
      stencilFunc: THREE.NotEqualStencilFunc,
      ...behindItsEdges,
    });
    const cap = new THREE.Mesh(halfPlane, paint);
    cap.onAfterRender = () => renderer.clearStencil();
    const rim = new THREE.LineSegments(undefined, new THREE.LineBasicMaterial({ color: ink }));
    const back = counter(THREE.BackSide, THREE.IncrementWrapStencilOp);
    const front = counter(THREE.FrontSide, THREE.DecrementWrapStencilOp);
    const group = new THREE.Group().add(...[back, front, cap, rim].map(inTurn));

    // `keeps` is +1 if the material stays on the anticlockwise side, and -1 if on the other.
    function turnTo(angle, keeps) {
      const outward = vector(Math.cos(angle), Math.sin(angle), 0);
      plane.set(vector(-outward.y, outward.x, 0).multiplyScalar(keeps), 0);
      cap.rotation.z = angle;
      rim.geometry.dispose();
      rim.geometry = crossings(geometry, plane, outward);
    }
    return { plane, group, turnTo };
  }

  const parts = meshes.map(({ colour, item, exposed }, i) => {
    const color = new THREE.Color(...colour);
    const ink = color.clone().multiplyScalar(0.35);
    const faces = [0, 1].map(() => cutFace(geometries[i], color, ink));
    const wedge = { clippingPlanes: faces.map((face) => face.plane), clipIntersection: true };
    const skin = new THREE.MeshPhongMaterial({ color, shininess: 40, ...behindItsEdges, ...wedge });
    const edges = new THREE.LineSegments(
      new THREE.EdgesGeometry(geometries[i], CREASE_DEGREES),
      new THREE.LineBasicMaterial({ color: ink, ...wedge }),
    );
    const group = new THREE.Group().add(...faces.map((face) => face.group));
    scene.add(group.add(inTurn(new THREE.Mesh(geometries[i], skin)), inTurn(edges)));
    return { item, exposed, faces, group };
  });

  const camera = new THREE.OrthographicCamera(0, 0, 0, 0, 0, 8 * radius);
  camera.up.set(0, 0, 1);
  const lamp = new THREE.DirectionalLight(0xffffff, 0.6);
  lamp.position.set(-0.5 * radius, 0.7 * radius, radius);
  camera.add(lamp, lamp.target);
  scene.add(camera, new THREE.AmbientLight(0xffffff, 0.5));
  // A user's part may be many times the bearing's size. The view then opens on the bearing.
  const bearing = sphereRound(geometries.filter((_, i) => meshes[i].item === meshes[0].item));
  const magnified = whole ? 1 : Math.max(1, radius / (OPENING_RADII * bearing.radius));
  zoom.value = (100 * Math.log(magnified)) / Math.log(MOST_ZOOM);
  const target = (magnified > 1 ? bearing.center : centre).clone();
  const view = { azimuth: linear ? -0.7 : -0.95, elevation: 0.5, target };

  function placeCut() {
    const degrees = cut.valueAsNumber;
    renderer.localClippingEnabled = degrees > 0;
    for (const { exposed, faces } of parts) {
      const angle = THREE.MathUtils.degToRad(degrees) * (exposed ? EXPOSED_SHARE : 1);
      faces[0].turnTo(OFF_THE_SEAM, 1);
      faces[1].turnTo(OFF_THE_SEAM - angle, -1);
      for (const face of faces) face.group.visible = degrees > 0;
    }
  }

  function placeCamera() {
    const { clientWidth: width, clientHeight: height } = canvas;
    renderer.setPixelRatio(window.devicePixelRatio);
    renderer.setSize(width, height, false);
    const fitted = radius / Math.min(0.58 * width, (linear ? 0.6 : 0.7) * height);
    const pixel = fitted / MOST_ZOOM ** (zoom.valueAsNumber / 100);
    const [right, top] = [(pixel * width) / 2, (pixel * height) / 2];
    Object.assign(camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix();
    const { azimuth, elevation, target } = view;
    const towardsEye = vector(Math.cos(azimuth), Math.sin(azimuth), Math.tan(elevation));
    camera.position.copy(target).add(towardsEye.setLength(4 * radius));
    camera.lookAt(target);
  }

  function draw() {
    for (const { item, group } of parts) {
      group.visible = document.querySelector(`[data-item="${item}"]`).checked;
    }
    placeCamera();
    renderer.render(scene, camera);
  }

  function drag(dx, dy, moves) {
    if (moves) {
      const pixel = (2 * camera.right) / canvas.clientWidth;
      view.target.add(vector(-dx * pixel, dy * pixel, 0).applyQuaternion(camera.quaternion));
    } else {
      view.azimuth -= dx / 150;
      view.elevation = THREE.MathUtils.clamp(view.elevation + dy / 150, -1.55, 1.55);
    }
    draw();
  }

  let last = null;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = event;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!last) return;
    drag(event.clientX - last.clientX, event.clientY - last.clientY, event.shiftKey);
    last = event;
  });
  canvas.addEventListener("lostpointercapture", () => (last = null));
  canvas.addEventListener("keydown", (event) => {
    const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    if (!steps[event.key]) return;
    event.preventDefault();
    drag(...steps[event.key].map((step) => 20 * step), event.shiftKey);
  });
  cut.addEventListener("input", placeCut);
  canvas.parentElement.addEventListener("input", draw);
  window.addEventListener("resize", draw);
  placeCut();
  draw();
  return function close() {
    window.removeEventListener("resize", draw);
    renderer.dispose();
    renderer.forceContextLoss();
  };
}
