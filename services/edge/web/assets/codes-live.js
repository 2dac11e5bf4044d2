// Keeps the codes that are on the screen true: it counts down, renews them, and takes
// away any that has expired.

import { announce, request } from "./page.js";

/** The user's preferences. */
export const habits = JSON.parse(document.getElementById("codes").dataset.habits);

const RETRY_MS = 4000;
const ENDING_MS = 5000;
const panel = document.getElementById("reveal").content.firstElementChild;

/** For each open row: its latest answer, when that was asked for, and when it was opened. */
const open = new Map();
let renewing = false;
let failed = null;

// Only durations are used, so a wrong clock does no harm. The steady clock may stop while
// the device sleeps, and the wall clock may be set back, so the one that ran further counts.
const stamp = () => ({ steady: performance.now(), wall: Date.now() });
const since = ({ steady, wall }) => Math.max(performance.now() - steady, Date.now() - wall);

const idOf = (row) => row.id.replace("account-", "");

/** Whether a row shows its code without being asked. */
export const isStanding = (row) => !habits.onRequest && !("manual" in row.dataset);

const isOpen = (row) => open.has(row);

// Time is counted from the request, not the answer, so a slow answer only errs early.
function current({ answer, asked }) {
  if (!answer) return {};
  if (!answer.period) return { code: answer.code };
  const left = answer.left - since(asked);
  if (left > 0) return { code: answer.code, next: answer.next, left };
  if (left + answer.period > 0) return { code: answer.next, left: left + answer.period };
  return {};
}

/** Returns a row's code without its spaces, if it has one that is good now. */
export function codeOf(row) {
  return current(open.get(row) ?? {}).code?.replaceAll(" ", "");
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function paint(row, entry) {
  // A tab in the background holds no digits, so it cannot wake up showing old ones.
  const { code, next, left } = document.hidden ? {} : current(entry);
  const part = (selector) => entry.panel.querySelector(selector);
  const shown = (digits) => (habits.dots && !entry.uncovered ? digits.replace(/\S/g, "•") : digits);
  write(part(".digits"), code ? shown(code) : "––– –––");
  write(part(".next-digits"), next && habits.showNext ? shown(next) : "…");
  write(part(".seconds"), left ? `${Math.ceil(left / 1000)} s` : "");
  part("progress").value = left ? left / entry.answer.period : 0;
  row.classList.toggle("ending", left < ENDING_MS);
}

function add(row, timed) {
  const entry = { panel: panel.cloneNode(true), opened: stamp(), timed };
  const keep = { ".countdown": timed, ".next": timed && habits.showNext, "[data-do=uncover]": habits.dots && habits.uncover, "[data-do=hide]": !isStanding(row) };
  for (const [selector, kept] of Object.entries(keep)) entry.panel.querySelector(selector).hidden = !kept;
  open.set(row, entry);
  row.append(entry.panel);
  row.classList.add("open");
  return entry;
}

/** Takes a row's code off the screen, and forgets it. */
export function hide(row) {
  const entry = open.get(row);
  if (!entry) return;
  if (entry.panel.contains(document.activeElement)) row.querySelector(".face").focus();
  entry.panel.remove();
  row.classList.remove("open", "ending");
  open.delete(row);
}

/** Hides the codes that were asked for, and returns whether there were any. */
export function hideAsked() {
  const asked = [...open.keys()].filter((row) => !isStanding(row));
  asked.forEach(hide);
  return asked.length > 0;
}

/** Asks for a row's code, in place of any other that was asked for. Resolves to whether it came. */
export async function reveal(row) {
  if (row.ariaBusy === "true") return false;
  row.ariaBusy = "true";
  try {
    const asked = stamp();
    const [answer] = await request("POST", `/account/${idOf(row)}/code`);
    hideAsked();
    Object.assign(open.get(row) ?? add(row, answer.period > 0), { answer, asked, took: since(asked), resting: false });
    tick();
    return true;
  } catch (refusal) {
    announce(refusal.message);
    return false;
  } finally {
    row.ariaBusy = null;
  }
}

/** Opens a standing row. Its code comes with those of the others. */
export function stand(row) {
  const entry = open.get(row) ?? add(row, true);
  entry.resting = false;
  paint(row, entry);
}

/** Forgets the code of a standing row that is out of view. It keeps its height, so the list does not jump. */
export function rest(row) {
  const entry = open.get(row);
  if (entry) paint(row, Object.assign(entry, { answer: null, resting: true }));
}

/** Swaps a row's dots for digits, or back, and returns whether the digits show. */
export function uncover(row) {
  const entry = open.get(row);
  entry.uncovered = !entry.uncovered;
  paint(row, entry);
  return entry.uncovered;
}

// It waits until the server, too, has surely passed the end of the period.
const isDue = ({ timed, resting, answer, asked, took }) => timed && !resting && (!answer || since(asked) > answer.left + Math.min(took, RETRY_MS));

async function renew(rows) {
  renewing = true;
  try {
    const asked = stamp();
    const answers = await request("POST", "/accounts/codes", new URLSearchParams(rows.map((row) => ["ids", idOf(row)])));
    for (const row of rows.filter(isOpen)) {
      const answer = answers.find(({ id }) => String(id) === idOf(row));
      if (open.get(row).resting) continue;
      if (answer) {
        Object.assign(open.get(row), { answer, asked, took: since(asked) });
      } else {
        hide(row);
        announce(`${row.querySelector("b").textContent} is no longer available to you.`);
      }
    }
    failed = null;
  } catch (refusal) {
    if (!failed) announce(refusal.message);
    failed = stamp();
  }
  renewing = false;
}

function tick() {
  for (const [row, entry] of open) {
    if (habits.hideAfter > 0 && !isStanding(row) && since(entry.opened) > habits.hideAfter * 60_000) hide(row);
    else if (!entry.resting) paint(row, entry);
  }
  // A code that nobody can see is not asked for, since asking is recorded as seeing.
  if (document.hidden || renewing || (failed && since(failed) < RETRY_MS)) return;
  const due = [...open].filter(([, entry]) => isDue(entry)).map(([row]) => row);
  if (due.length > 0) renew(due);
}

setInterval(tick, 100);
document.addEventListener("visibilitychange", tick);
addEventListener("online", () => (failed = null));
addEventListener("pagehide", () => [...open.keys()].forEach(hide));
