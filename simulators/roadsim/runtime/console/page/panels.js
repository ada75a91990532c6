// The simulator's state: tables, drawings and details.

import { order, read, refreshSoon } from "./api.js";
import { byId, html, patch, tag } from "./dom.js";
import { drawing } from "./drawing.js";

export const look = { chosen: "", search: "" };
const backdrops = new Map();
export const forgetBackdrops = () => backdrops.clear();

const cell = (value) =>
  value.kind === "tag" ? tag(value) : value.kind === "code" ? html("code", {}, value.text) : value;
const button = ({ label, is_on, hint, ...call }) =>
  html("button", { "data-action": JSON.stringify(call), "aria-pressed": is_on?.toString(), title: hint || null }, label);
const heading = (title, count, actions = []) =>
  html("div", { class: "bar" }, html("h3", {}, title, " ", count && html("span", { class: "count" }, count)), actions.map(button));

export function table({ title, columns, rows, total, empty, actions }) {
  const hasActions = rows.some((row) => row.actions.length);
  const line = (row) =>
    html("tr", row.key === null ? {} : { "data-key": row.key, tabindex: 0, "aria-selected": String(row.key === look.chosen) },
      row.cells.map((value) => html("td", { class: /^[\d: -]{19}$/.test(value) && "time" }, cell(value))),
      hasActions && html("td", { class: "actions" }, row.actions.map(button)));
  const head = html("tr", {}, columns.map((name) => html("th", {}, name)), hasActions && html("th", { "aria-label": "Actions" }));
  const count = rows.length < total ? `${rows.length} of ${total}` : total || "";
  return html("section", { class: "panel" },
    heading(title, rows.some((row) => row.key !== null) ? `${count} · click one for more` : count, actions),
    rows.length
      ? html("div", { class: "scroll" }, html("table", {}, html("thead", {}, head), html("tbody", {}, rows.map(line))))
      : html("p", { class: "empty" }, total ? "None matches the search." : empty));
}

function details({ title, facts, text }) {
  return html("section", { class: "panel" }, heading(title),
    html("dl", {}, facts.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, cell(value))))),
    text && html("pre", {}, text));
}

function figure(panel) {
  const legend = Object.entries(panel.legend).map(([ink, words]) => html("span", {}, html("i", { class: `ink-${ink}` }), " ", words));
  return html("section", { class: "panel" }, heading(panel.title, "", panel.actions),
    html("figure", {}, drawing(panel, backdrops.get(panel.backdrop)), html("figcaption", {}, legend, html("em", {}, panel.note))));
}

export async function showPanels(panels) {
  for (const { backdrop: name } of panels) {
    if (name && !backdrops.has(name)) backdrops.set(name, await read("backdrop", { name }));
  }
  byId("state").hidden = !panels.length;
  patch(byId("panels"), panels.map((panel) => ({ table, details, drawing: figure })[panel.kind](panel)));
}

function choose(target) {
  const key = target.closest("[data-key]")?.dataset.key;
  if (key === undefined) return;
  look.chosen = key === look.chosen ? "" : key;
  refreshSoon();
}

byId("panels").addEventListener("click", ({ target }) => {
  if (!target.dataset.action) return choose(target);
  const { method, path, body } = JSON.parse(target.dataset.action);
  order(method, path, body);
});
byId("panels").addEventListener("keydown", ({ target, key }) => key === "Enter" && target.dataset.key && choose(target));
byId("state-search").addEventListener("input", ({ target }) => {
  look.search = target.value;
  refreshSoon();
});
