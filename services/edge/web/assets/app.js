// Runs on every page. Nothing here is needed to use one.

import "./lock.js";
import { base, copy, leave, setOffline } from "./page.js";

const inside = document.body.classList.contains("inside");

// Reloading the answer to a form must not send the form again.
if ("posted" in document.documentElement.dataset && document.referrer.startsWith(`${location.origin}${base}/`)) {
  history.replaceState(null, "", document.referrer);
}

document.querySelector('[aria-invalid="true"]')?.focus();

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-copy]");
  if (button) copy(document.getElementById(button.dataset.copy).textContent);
});

// A double click sends a form once. A download leaves the page in place, so the
// form is soon free again.
addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  if (form.ariaBusy === "true") return event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), 2000);
});

// The bar with a Save button follows the reader once there is something to save.
document.addEventListener("input", ({ target }) => target.form?.querySelector(".save-bar")?.classList.add("unsaved"));

addEventListener("offline", () => setOffline(true));
addEventListener("online", () => setOffline(false));

// A browser may keep even a no-store page for its Back button.
if (inside) {
  addEventListener("pagehide", () => (document.getElementById("main").hidden = true));
  addEventListener("pageshow", ({ persisted }) => persisted && leave());
}
