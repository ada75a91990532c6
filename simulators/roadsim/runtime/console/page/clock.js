// The simulator's clock.

import { order } from "./api.js";
import { byId } from "./dom.js";

const UNITS = [["years", 31_557_600], ["days", 86_400], ["hours", 3600], ["min", 60], ["s", 1]];
const LEAST_SHOWN_SECONDS = 5;

export function showClock(now) {
  byId("now").textContent = now.slice(0, 19).replace("T", " ");
  const ahead = (Date.parse(now) - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, seconds]) => Math.abs(ahead) >= 1.5 * seconds) ?? UNITS.at(-1);
  byId("offset").hidden = Math.abs(ahead) < LEAST_SHOWN_SECONDS;
  byId("offset").textContent = `${Math.round(Math.abs(ahead) / size)} ${unit} ${ahead > 0 ? "ahead" : "behind"}`;
}

byId("clock").addEventListener("click", ({ target }) => {
  if (target.dataset.advance) order("POST", "/clock", { advance: target.dataset.advance });
});

byId("clock").addEventListener("submit", async (event) => {
  event.preventDefault();
  const text = event.target.move.value.trim().toUpperCase();
  // The form in which the page shows a time is taken too.
  const now = text.replace(/^(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)$/, "$1T$2Z");
  if (await order("POST", "/clock", /^-?P/.test(text) ? { advance: text } : { now })) event.target.reset();
});
