// What the scripts of all pages share.

/** APP_SUBDIRECTORY, which starts every path. */
export const base = document.documentElement.dataset.base;

let toastTimer;

/** Says something briefly, to the eye and to screen readers. */
export function announce(text) {
  const toast = document.getElementById("toast");
  toast.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (toast.textContent = ""), 3000);
}

/** Shows or hides the notice that the server cannot be reached. */
export function setOffline(offline) {
  document.getElementById("offline").hidden = !offline;
}

/** Copies text, says how that went, and resolves to whether it worked. */
export async function copy(text, message = "Copied") {
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false) || copyBySelection(text);
  announce(copied ? message : "The browser would not copy. Select the text and copy it yourself.");
  return copied;
}

// Browsers offer the clipboard API only over HTTPS and on localhost.
function copyBySelection(text) {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return copied;
}

/** A request that failed, in words for the user. Without an answer, its status is 0. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * Calls the server and resolves to its JSON, or to its text if it sent anything
 * else. It rejects with a Refusal. A form's data is sent as it is, any other body
 * as JSON. If the sign-in has ended, the page gives way to the sign-in page.
 */
export async function request(method, path, body) {
  const isJSON = body !== undefined && !(body instanceof FormData || body instanceof URLSearchParams);
  let response, answer;
  try {
    response = await fetch(base + path, {
      method,
      headers: { Accept: "application/json", ...(isJSON && { "Content-Type": "application/json" }) },
      body: isJSON ? JSON.stringify(body) : body,
      signal: AbortSignal.timeout(body instanceof FormData ? 300_000 : 15_000),
    });
    answer = await (response.headers.get("Content-Type")?.includes("json") ? response.json() : response.text());
  } catch {
    setOffline(true);
    throw new Refusal(0, "The server cannot be reached.");
  }
  setOffline(response.status === 502 || response.status === 504);
  if (response.ok) return answer;
  if ([401, 418].includes(response.status) && document.body.classList.contains("inside")) leave();
  throw new Refusal(response.status, String(answer.reason ?? answer.message ?? "The server could not do that."));
}

/** Empties the page, and asks for it again, which leads through the sign-in page. */
export function leave() {
  document.getElementById("main").hidden = true;
  location.reload();
}
