// Draws shapes that are given in metres east and north.

import { svg } from "./dom.js";

const WIDTH = 760;
const [LEAST_HEIGHT, MOST_HEIGHT] = [160, 420];
const MARGIN = 26;
const LEAST_METRES = 30;
const LIGHT_METRES = 1.5;
const outlines = new WeakMap();

function bounds(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  return points.length ? box : [0, 0, 0, 0];
}

// One path for each ink, made once: a backdrop may have thousands of lines.
function outlineOf(backdrop) {
  if (!outlines.has(backdrop)) {
    const paths = {};
    for (const { ink, points } of backdrop) paths[ink] = `${paths[ink] ?? ""}M${points.join("L")}`;
    const [west, south, east, north] = bounds(backdrop.flatMap((shape) => shape.points));
    outlines.set(backdrop, { paths, corners: [[west, south], [east, north]] });
  }
  return outlines.get(backdrop);
}

function shapeOf({ form, ink, points, label }, place, scale) {
  const placed = points.map(place);
  const [x, y] = placed[0];
  const kind = `${form} ink-${ink}`;
  if (form === "line" || form === "area") {
    const width = ink === "road" ? Math.max(2, 2.9 * scale).toFixed(1) : null;
    return svg(form === "line" ? "polyline" : "polygon", { class: kind, points: placed.join(" "), "stroke-width": width });
  }
  const isLight = form === "light";
  const radius = isLight ? Math.min(13, Math.max(7, LIGHT_METRES * scale)) : 5;
  return svg("g", { class: kind },
    svg("circle", { cx: x, cy: y, r: radius.toFixed(1) }),
    svg("text", isLight ? { x, y, "font-size": (1.15 * radius).toFixed(1) } : { x: x + 9, y: y - 7 }, label));
}

function scaleBar(scale, height) {
  const most = 120 / scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = [5, 2, 1].find((step) => step * power <= most) * power;
  return svg("g", { class: "scale" },
    svg("path", { d: `M12,${height - 16}v5h${(metres * scale).toFixed(1)}v-5` }),
    svg("text", { x: 16, y: height - 17 }, metres >= 1000 ? `${metres / 1000} km` : `${metres} m`));
}

export function drawing({ title, shapes, frame }, backdrop) {
  const outline = backdrop?.length ? outlineOf(backdrop) : { paths: {}, corners: [] };
  const [west, south, east, north] = bounds(frame.length ? frame : [...outline.corners, ...shapes.flatMap((each) => each.points)]);
  const fit = (room, metres) => (room - 2 * MARGIN) / Math.max(metres, LEAST_METRES);
  const scale = Math.min(fit(WIDTH, east - west), fit(MOST_HEIGHT, north - south));
  // Over a backdrop the height stays, so that the page does not jump from one thing to the next.
  const height = backdrop ? MOST_HEIGHT : Math.max(LEAST_HEIGHT, Math.round(scale * (north - south)) + 2 * MARGIN);
  const [left, top] = [WIDTH / 2 - (scale * (west + east)) / 2, height / 2 + (scale * (south + north)) / 2];
  const place = ([x, y]) => [left + scale * x, top - scale * y].map((each) => Math.round(each * 10) / 10);
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": title },
    svg("g", { class: "backdrop", transform: `matrix(${scale} 0 0 ${-scale} ${left} ${top})` },
      Object.entries(outline.paths).map(([ink, d]) => svg("path", { class: `ink-${ink}`, d }))),
    svg("g", {}, shapes.map((shape) => shapeOf(shape, place, scale))),
    scaleBar(scale, height));
}
