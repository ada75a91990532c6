// The switches of faults, variations and disturbances.

import { call, order } from "./api.js";
import { byId, html, matches, patch } from "./dom.js";

const KINDS = {
  disturbance: ["Disturbances", "Trouble on the way, which a client should survive."],
  variation: ["Variations", "Legal oddities, which a client must accept."],
  fault: ["Faults", "Each breaks one requirement."],
};
let fixed = new Set();
let switching = Promise.resolve();
let unanswered = 0;

export function listFaults(faults) {
  fixed = new Set(faults.filter((each) => each.is_fixed).map((each) => each.name));
  const firstKind = Object.keys(KINDS).find((kind) => faults.some((each) => each.kind === kind));
  const groups = Object.entries(KINDS).map(([kind, [title, meaning]]) => {
    const own = faults.filter((each) => each.kind === kind);
    return own.length && html("details", { open: kind === firstKind },
      html("summary", {}, html("strong", {}, title), ` (${own.length}) `, html("small", {}, meaning)),
      own.map(switchOf));
  });
  byId("switches").replaceChildren(...groups.filter(Boolean));
}

function switchOf({ name, summary, breaks, is_fixed }) {
  return html("label", { class: "switch" },
    html("input", { type: "checkbox", role: "switch", name, disabled: is_fixed }),
    html("span", {},
      html("code", {}, name), " ", summary,
      breaks && html("small", {}, ` Breaks ${breaks}.`),
      is_fixed && html("small", {}, ` Set at start-up only, with --fault ${name}.`)));
}

export function showFaults(active) {
  if (!unanswered) for (const box of byId("switches").querySelectorAll("input")) box.checked = active.includes(box.name);
  const chip = (name) =>
    fixed.has(name) ? html("code", {}, name) : html("button", { name, title: "Switch it off" }, name, " ×");
  byId("switched-on").hidden = !active.length;
  patch(byId("switched-on"), [html("strong", {}, "Switched on:"), ...active.map(chip)]);
}

// One at a time, each on the list as it then is: a test or another tab may be switching too.
function flip(name, isOn) {
  unanswered += 1;
  switching = switching
    .then(() => call("GET", "/faults"))
    .then(({ active }) => order("PUT", "/faults", { active: [...active.filter((each) => each !== name), ...(isOn ? [name] : [])] }))
    .catch(() => {}) // The next refresh says that it does not answer.
    .finally(() => (unanswered -= 1));
}

byId("switches").addEventListener("change", ({ target }) => flip(target.name, target.checked));
byId("switched-on").addEventListener("click", ({ target }) => target.name && flip(target.name, false));
byId("fault-search").addEventListener("input", ({ target }) => {
  for (const group of byId("switches").children) {
    const switches = [...group.querySelectorAll(".switch")];
    for (const each of switches) each.hidden = !matches(each.textContent, target.value);
    group.hidden = switches.every((each) => each.hidden);
    if (target.value) group.open = true;
  }
});
