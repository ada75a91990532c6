// The logins, the target's keys and the requests to copy.

import { byId, html, patch } from "./dom.js";
import { table } from "./panels.js";

let examples = [];
const picked = { title: null, form: null };

export function showConnect(about) {
  examples = about.examples;
  byId("example").hidden = !examples.length;
  if (examples.length) showExample();
  byId("logins").replaceChildren(...(about.logins ? [table(about.logins)] : []));
  const text = (value) => (typeof value === "string" ? value : JSON.stringify(value).replaceAll(",", ", "));
  const rows = about.keys.map(({ name, value, help }) =>
    html("tr", { title: help }, html("th", {}, name), html("td", {}, html("code", {}, text(value)))));
  byId("keys").replaceChildren(html("table", {}, html("tbody", {}, rows)));
}

function showExample() {
  const example = examples.find(({ title }) => title === picked.title) ?? examples[0];
  const form = picked.form in example.forms ? picked.form : Object.keys(example.forms)[0];
  const tabs = (what, names, current) =>
    names.map((name) => html("button", { "data-pick": what, "aria-pressed": String(name === current), value: name }, name));
  patch(byId("example-titles"), tabs("title", examples.map(({ title }) => title), example.title));
  patch(byId("example-forms"), tabs("form", Object.keys(example.forms), form));
  byId("example-text").textContent = example.forms[form];
  byId("copy").textContent = "Copy";
}

byId("example").addEventListener("click", ({ target }) => {
  if (!target.dataset.pick) return;
  picked[target.dataset.pick] = target.value;
  showExample();
});

byId("copy").addEventListener("click", async ({ target: button }) => {
  try {
    await navigator.clipboard.writeText(byId("example-text").textContent);
    button.textContent = "Copied";
  } catch {
    // Plain HTTP beyond loopback has no clipboard.
    getSelection().selectAllChildren(byId("example-text"));
    button.textContent = "Now press Ctrl+C";
  }
});
