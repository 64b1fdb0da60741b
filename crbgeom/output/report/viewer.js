// Shows the meshes in #scene, with a wedge about Z cut away and the cut faces filled in.
(() => {
  "use strict";
  const CREASE_DEGREES = 35;
  const canvas = document.getElementById("view");
  const [cut, zoom] = ["cut", "zoom"].map((id) => document.getElementById(id));
  const { linear, meshes } = JSON.parse(document.getElementById("scene").textContent);
  const vector = (...xyz) => new THREE.Vector3(...xyz);

  let renderer;
  try {
    renderer = new THREE.WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true });
  } catch {
    canvas.parentElement.textContent = "The 3D view needs WebGL, which this browser has off.";
    return;
  }
  renderer.localClippingEnabled = true;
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

  const geometries = meshes.map(geometryOf);
  const extent = new THREE.Box3();
  for (const geometry of geometries) {
    extent.union(new THREE.Box3().setFromBufferAttribute(geometry.attributes.position));
  }
  const { center: centre, radius } = extent.getBoundingSphere(new THREE.Sphere());

  // Each side of the wedge is a half plane that starts on the axis.
  const planes = [new THREE.Plane(), new THREE.Plane()];
  const sides = planes.map(() => new THREE.Group());
  const halfPlane = new THREE.PlaneGeometry(4 * radius, 8 * radius)
    .translate(2 * radius, 0, 0)
    .rotateX(Math.PI / 2);
  const wedge = { clippingPlanes: planes, clipIntersection: true };
  const scene = new THREE.Scene().add(...sides);
  const objects = [];
  let renderOrder = 0;

  function add(parent, object, item, isCap) {
    Object.assign(object, { renderOrder: renderOrder++, userData: { item, isCap } });
    parent.add(object);
    objects.push(object);
  }

  // The stencil counts back faces less front faces, which is not zero inside the solid.
  function addCap(geometry, color, item, side) {
    for (const [faces, change] of [
      [THREE.BackSide, THREE.IncrementWrapStencilOp],
      [THREE.FrontSide, THREE.DecrementWrapStencilOp],
    ]) {
      const counter = new THREE.MeshBasicMaterial({
        side: faces,
        clippingPlanes: [planes[side]],
        colorWrite: false,
        depthWrite: false,
        depthTest: false,
        stencilWrite: true,
        stencilZPass: change,
      });
      add(scene, new THREE.Mesh(geometry, counter), item, true);
    }
    const paint = new THREE.MeshBasicMaterial({
      color: color.clone().lerp(new THREE.Color(1, 1, 1), 0.2).multiplyScalar(1 - 0.08 * side),
      side: THREE.DoubleSide,
      stencilWrite: true,
      stencilFunc: THREE.NotEqualStencilFunc,
    });
    const cap = new THREE.Mesh(halfPlane, paint);
    cap.onAfterRender = () => renderer.clearStencil();
    add(sides[side], cap, item, true);
  }

  meshes.forEach(({ colour, item }, i) => {
    const color = new THREE.Color(...colour);
    const behindItsEdges = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
    const skin = new THREE.MeshPhongMaterial({ color, shininess: 40, ...behindItsEdges, ...wedge });
    const ink = new THREE.LineBasicMaterial({ color: color.clone().multiplyScalar(0.4), ...wedge });
    const edges = new THREE.EdgesGeometry(geometries[i], CREASE_DEGREES);
    planes.forEach((_, side) => addCap(geometries[i], color, item, side));
    add(scene, new THREE.Mesh(geometries[i], skin), item, false);
    add(scene, new THREE.LineSegments(edges, ink), item, false);
  });

  const camera = new THREE.OrthographicCamera(0, 0, 0, 0, 0, 8 * radius);
  camera.up.set(0, 0, 1);
  const lamp = new THREE.DirectionalLight(0xffffff, 0.6);
  lamp.position.set(-0.5 * radius, 0.7 * radius, radius);
  camera.add(lamp, lamp.target);
  scene.add(camera, new THREE.AmbientLight(0xffffff, 0.5));
  const view = { azimuth: linear ? -0.7 : -0.95, elevation: 0.5, target: centre.clone() };

  function placeCut() {
    const angle = THREE.MathUtils.degToRad(cut.valueAsNumber);
    // Just off the seams of the meshes, where a cut would catch stray faces.
    [1e-4, -angle - 1e-4].forEach((turn, side) => {
      const kept = vector(-Math.sin(turn), Math.cos(turn), 0).multiplyScalar(side ? -1 : 1);
      planes[side].set(kept, angle ? 0 : 100 * radius);
      sides[side].rotation.z = turn;
    });
    if (angle >= Math.PI) planes[1].copy(planes[0]);
    const hidden = [...document.querySelectorAll("[data-item]:not(:checked)")];
    for (const object of objects) {
      const { item, isCap } = object.userData;
      object.visible = !hidden.some((box) => +box.dataset.item === item) && (angle > 0 || !isCap);
    }
  }

  function placeCamera() {
    const { clientWidth: width, clientHeight: height } = canvas;
    renderer.setPixelRatio(window.devicePixelRatio);
    renderer.setSize(width, height, false);
    const pixel = radius / Math.min(0.58 * width, 0.72 * height) / 20 ** (zoom.valueAsNumber / 100);
    const [right, top] = [(pixel * width) / 2, (pixel * height) / 2];
    Object.assign(camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix();
    const { azimuth, elevation, target } = view;
    const towardsEye = vector(Math.cos(azimuth), Math.sin(azimuth), Math.tan(elevation));
    camera.position.copy(target).add(towardsEye.setLength(4 * radius));
    camera.lookAt(target);
  }

  function draw() {
    placeCut();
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
  canvas.parentElement.addEventListener("input", draw);
  window.addEventListener("resize", draw);
  draw();
})();
