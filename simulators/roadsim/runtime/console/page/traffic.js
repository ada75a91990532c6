// What was received and answered, newest first.

import { read } from "./api.js";
import { byId, html, matches, patch, tag } from "./dom.js";
import { markLines } from "./findings.js";

// Routine lines have a limit of their own, so that they never push out the others.
const MAX_LINES = 200;
let position = {};
// The latest line of each routine kind, with how many it stands for.
const folded = new Map();

export function forgetTraffic() {
  position = {};
  folded.clear();
  byId("lines").replaceChildren();
}

function contentOf(line, times) {
  const sections = line.sections.map(([title, text]) => [html("h4", {}, title), html("pre", {}, text)]);
  return [
    html("summary", {},
      html("time", { title: line.time }, line.time.slice(11, 21)), tag(line.tag),
      html("span", { class: "what" }, html("strong", {}, line.subject), " ", line.text),
      html("span", { class: "count" }, times > 1 && `×${times}`)),
    html("div", { class: "unfolded" }, sections),
  ];
}

function add(line) {
  const kind = line.routine && byId("folding").checked && JSON.stringify([line.tag.text, line.subject, line.routine]);
  const earlier = folded.get(kind);
  if (earlier?.element.isConnected) {
    earlier.times += 1;
    if (!earlier.element.open) patch(earlier.element, contentOf(line, earlier.times));
    return;
  }
  const element = html("details", { class: line.routine ? "line routine" : "line", "data-entry": line.entry }, contentOf(line, 1));
  byId("lines").prepend(element);
  if (kind) folded.set(kind, { element, times: 1 });
  // What follows an event must stand above it.
  else folded.clear();
}

function filter() {
  const search = byId("traffic-search").value;
  for (const line of byId("lines").children) line.hidden = search !== "" && !matches(line.textContent, search);
}

export async function refreshTraffic() {
  if (byId("paused").checked) return;
  const news = await read("traffic", position);
  if (news.position.era !== position.era) forgetTraffic();
  position = news.position;
  const list = byId("lines");
  news.lines.forEach(add);
  for (const kind of [".routine", ".line:not(.routine)"]) {
    for (const old of [...list.querySelectorAll(kind)].slice(MAX_LINES)) if (!old.open) old.remove();
  }
  byId("no-traffic").hidden = list.children.length > 0;
  byId("folding-label").hidden = !list.querySelector(".routine");
  markLines(position.era);
  filter();
}

byId("traffic-search").addEventListener("input", filter);
