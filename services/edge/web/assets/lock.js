// Auto-lock. The server ends an idle session by itself; this also takes the page
// off the screen, and keeps the session of someone who is busy on one page.

import { base, leave, request } from "./page.js";

const form = document.getElementById("sign-out");
const minutes = Number(form?.dataset.lockAfter ?? 0);
const limit = minutes * 60_000;
const activityKey = `twofold-active${base}`;
let lastActive = Date.now();
let lastToldServer = lastActive;
let locked = false;

/** Signs out, and comes back to this page after the next sign-in. */
export function lock() {
  if (locked) return;
  locked = true;
  document.getElementById("main").hidden = true;
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "locked", value: "1" }));
  form.submit();
}

/** To be called once a code has been copied, which some users want to lock. */
export function codeCopied() {
  if (minutes === -1) lock();
}

// Activity in any tab counts. It is stored rather than sent, because a tab that was
// frozen must know of it as it wakes.
function shared(use) {
  try {
    return use(localStorage);
  } catch {
    return null; // without storage, each tab minds itself
  }
}

function markActive(now) {
  lastActive = now;
  shared((storage) => storage.setItem(activityKey, now));
}

// Timers stop while a device sleeps, so the time itself is compared.
function check() {
  const anywhere = Math.max(lastActive, Number(shared((storage) => storage.getItem(activityKey))) || 0);
  if (Date.now() - anywhere >= limit) lock();
}

function noteActivity() {
  check();
  const now = Date.now();
  if (locked || now - lastActive < 1000) return;
  markActive(now);
  if (now - lastToldServer > limit / 4) {
    lastToldServer = now;
    request("GET", "/api/v1/user/preferences/kickUserAfter").catch(() => (lastToldServer = 0));
  }
}

if (minutes > 0) {
  for (const type of ["pointerdown", "pointermove", "keydown", "wheel"]) {
    addEventListener(type, noteActivity, { capture: true, passive: true });
  }
  markActive(lastActive);
  document.addEventListener("visibilitychange", check);
  setInterval(check, 1000);
}

// When one tab reaches the sign-in page, the others clear their screens too.
const tabs = new BroadcastChannel(`twofold-signed-out${base}`);
if (form) {
  tabs.addEventListener("message", () => locked || leave());
} else if (location.pathname === `${base}/login`) {
  tabs.postMessage(null);
}
