// What the suites' rules say of the traffic: once for each requirement, and beside each exchange.

import { read } from "./api.js";
import { byId, html, patch } from "./dom.js";

const MAX_REMEMBERED = 1000;
const TONES = { fail: "bad", warn: "warn" };
let position = {};
let isAsking = false;
let isJudged = true;
// The findings of each entry of the journal. They may come before or after its line does.
const beside = new Map();

export function forgetFindings() {
  position = {};
  isJudged = true;
  beside.clear();
  byId("broken").replaceChildren();
}

const headline = ({ verdict, side, requirement }) => [html("b", {}, `${side} ${verdict}`), " ", html("code", {}, requirement)];

function evidence({ summary, clause, message, expected, observed }) {
  const facts = Object.entries({ expected, observed, note: message, clause }).filter(([, text]) => text);
  return [html("p", {}, summary), html("dl", {}, facts.map(([name, text]) => [html("dt", {}, name), html("dd", {}, text)]))];
}

function showLatest(latest) {
  const list = byId("broken");
  latest.forEach((finding, index) => {
    const count = html("span", { class: "count" }, `×${finding.count}, last at ${finding.time.slice(11, 19)}`);
    const element = list.children[index] ?? list.appendChild(html("details"));
    element.className = `finding ${TONES[finding.verdict]}`;
    patch(element, [html("summary", {}, headline(finding), count), ...evidence(finding)]);
  });
}

function tally({ judged, waiting, latest }) {
  const found = latest.length === 1 ? "1 requirement has findings" : `${latest.length} requirements have findings`;
  const messages = `${judged} ${judged === 1 ? "message" : "messages"}`;
  const said = latest.length ? `${found} in ${messages}.` : `The rules find nothing in ${messages}.`;
  return (judged ? said : "The suites' rules judge both sides as traffic comes.") + (waiting > 100 ? ` ${waiting} more wait.` : "");
}

export function markLines(era) {
  if (era !== position.era) return;
  for (const line of byId("lines").querySelectorAll("[data-entry]")) {
    const findings = (beside.get(Number(line.dataset.entry)) ?? []).slice(line.querySelectorAll(".finding").length);
    for (const finding of findings.toReversed()) {
      line.lastChild.prepend(html("div", { class: `finding ${TONES[finding.verdict]}` }, headline(finding), evidence(finding)));
    }
    for (const { verdict, requirement, summary, expected, observed } of new Map(findings.map((each) => [each.requirement, each])).values()) {
      const words = expected ? `expected ${expected}, observed ${observed}` : summary;
      line.firstChild.append(html("span", { class: `mark ${TONES[verdict]}` }, html("strong", {}, requirement), " ", words));
    }
  }
}

function take(news) {
  if (news.position.era !== position.era) forgetFindings();
  position = news.position;
  for (const finding of news.new) beside.set(finding.entry, [...(beside.get(finding.entry) ?? []), finding]);
  for (const entry of [...beside.keys()].slice(0, -MAX_REMEMBERED)) beside.delete(entry);
  patch(byId("tally"), [document.createTextNode(tally(news))]);
  patch(byId("notices"), news.notices.map((text) => html("p", {}, text)));
  showLatest(news.latest);
}

export async function refreshFindings() {
  if (isAsking || !isJudged) return;
  isAsking = true;
  try {
    const news = await read("findings", position);
    isJudged = news.is_judged;
    byId("findings").hidden = !isJudged;
    if (isJudged) take(news);
  } catch (error) {
    byId("tally").textContent = `The findings are out of date: ${error.message}`;
  } finally {
    isAsking = false;
  }
}
