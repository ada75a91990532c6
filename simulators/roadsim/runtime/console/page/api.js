// Calls the control API.

import { byId } from "./dom.js";

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem("token") !== null;
export const keepToken = (token) => sessionStorage.setItem("token", encodeURIComponent(token.trim()));

export async function call(method, path, body) {
  const headers = hasToken() ? { authorization: `Bearer ${sessionStorage.getItem("token")}` } : {};
  const request = { method, headers, body: body ? JSON.stringify(body) : undefined, signal: AbortSignal.timeout(30_000) };
  const reply = await fetch(`.${path}`, request);
  if (reply.ok) return reply.json();
  const fallback = { message: `The simulator answered ${reply.status}.` };
  throw new Refusal(reply.status, (await reply.json().catch(() => fallback)).message);
}

export const read = (name, query = {}) => call("GET", `/console/${name}?${new URLSearchParams(query)}`);

export const refreshSoon = () => dispatchEvent(new Event("stale"));

// A call that the reader asked for. Returns whether it worked, and shows why if not.
export async function order(method, path, body) {
  const problem = byId("problem");
  try {
    await call(method, path, body);
    problem.hidden = true;
  } catch (error) {
    problem.firstChild.textContent = error instanceof Refusal ? error.message : "The simulator does not answer.";
    problem.hidden = false;
  }
  refreshSoon();
  return problem.hidden;
}
