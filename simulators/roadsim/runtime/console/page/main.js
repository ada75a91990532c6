// Starts the parts of the page, and keeps them fresh.

import { Refusal, hasToken, keepToken, order, read, refreshSoon } from "./api.js";
import { showClock } from "./clock.js";
import { showConnect } from "./connect.js";
import { byId } from "./dom.js";
import { listFaults, showFaults } from "./faults.js";
import { forgetFindings, refreshFindings } from "./findings.js";
import { forgetBackdrops, look, showPanels } from "./panels.js";
import { forgetTraffic, refreshTraffic } from "./traffic.js";

const REFRESH_MS = 400;
const RETRY_MS = 1500;
let run = null;

async function introduce() {
  const about = await read("about");
  const title = about.title + (about.edition ? `, edition ${about.edition}` : "");
  document.title = `${title} · Roadproof console`;
  byId("title").textContent = title;
  byId("url").textContent = about.url;
  showConnect(about);
  listFaults(about.faults);
  forgetTraffic();
  forgetFindings();
  forgetBackdrops();
}

async function refresh() {
  const state = await read("state", look);
  // Another simulator may have taken over the port, with other logins and faults.
  if (state.run !== run) await introduce();
  run = state.run;
  byId("login").hidden = true;
  byId("console").hidden = false;
  showClock(state.now);
  showFaults(state.faults);
  // Not awaited: the rules take a while to load, and the rest of the page need not wait for them.
  refreshFindings();
  await Promise.all([showPanels(state.panels), refreshTraffic()]);
}

function showHealth(text, tone) {
  Object.assign(byId("health"), { textContent: text, className: `tag ${tone}` });
  document.body.classList.toggle("stale", tone === "bad");
}

function askForToken() {
  byId("console").hidden = true;
  byId("login").hidden = false;
  byId("login-refused").hidden = !hasToken();
}

// Returns how long to wait for the next turn.
async function turn() {
  try {
    await refresh();
    showHealth("live", "good");
    return REFRESH_MS;
  } catch (error) {
    if (error instanceof Refusal && error.status === 401) {
      askForToken();
      return null;
    }
    byId("console").hidden = false;
    showHealth(error instanceof Refusal ? error.message : "not answering", "bad");
    return RETRY_MS;
  }
}

async function keepFresh() {
  for (;;) {
    // Listening begins before the turn, so that a click during it is not left waiting.
    let wake;
    const woken = new Promise((resolve) => addEventListener("stale", (wake = resolve)));
    const wait = document.hidden ? null : await turn();
    const timer = wait === null ? null : setTimeout(wake, wait);
    await woken;
    clearTimeout(timer);
    removeEventListener("stale", wake);
  }
}

// It takes a second click, because it also empties a state that is kept in a file.
function reset({ target: button }) {
  const isConfirmed = button.classList.contains("armed");
  arm(!isConfirmed);
  if (isConfirmed) order("POST", "/reset");
}

function arm(isArmed) {
  byId("reset").classList.toggle("armed", isArmed);
  byId("reset").textContent = isArmed ? "Really reset?" : "Reset";
}

byId("reset").addEventListener("click", reset);
byId("reset").addEventListener("blur", () => arm(false));
byId("problem").querySelector("button").addEventListener("click", () => (byId("problem").hidden = true));
byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  keepToken(event.target.token.value);
  event.target.reset();
  refreshSoon();
});
document.addEventListener("visibilitychange", refreshSoon);
keepFresh();
