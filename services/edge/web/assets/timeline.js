// Puts new events at the top of the timeline as they happen.

import { base, leave } from "./page.js";

const timeline = document.getElementById("timeline");
const status = document.getElementById("live");
const retryAfter = 3000;
// The server says something every 15 seconds.
const longestSilence = 40_000;
const mostRows = 1000;
let address, connection, retry;
let stopped = false;

function say(tone, text) {
  status.className = `badge ${tone}`;
  if (status.textContent !== text) status.textContent = text;
}

function stop(text) {
  stopped = true;
  connection.abort();
  say("warning", text);
}

function insert({ after, html }) {
  address.searchParams.set("after", after);
  const content = new DOMParser().parseFromString(html, "text/html").body;
  for (const row of content.querySelectorAll(".event")) row.classList.add("arrived");
  const [oldest, shown] = [content.lastElementChild, timeline.querySelector(".day")];
  if (oldest.querySelector("h3").textContent === shown?.querySelector("h3").textContent) {
    shown.querySelector("ol").prepend(...oldest.querySelector("ol").children);
    oldest.remove();
  }
  timeline.querySelector(".empty")?.remove();
  timeline.prepend(...content.children);
  if (timeline.querySelectorAll(".event").length > mostRows) stop("Paused after many events. Reload for more.");
}

async function read(body, heard) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; !stopped;) {
    const { done, value } = await reader.read();
    if (done) return;
    heard();
    const messages = (rest + value).split("\n\n");
    rest = messages.pop();
    for (const update of messages.map((message) => JSON.parse(message.slice("data: ".length)))) {
      if (update.html) insert(update);
    }
  }
}

// Unlike EventSource, fetch tells an ended sign-in from a lost connection.
async function listen(own) {
  let silence;
  const heard = () => {
    clearTimeout(silence);
    silence = setTimeout(() => own.abort(), longestSilence);
  };
  try {
    heard();
    const response = await fetch(address, { headers: { Accept: "application/json" }, signal: own.signal });
    if ([401, 403, 418].includes(response.status)) {
      stop("Live updates have stopped.");
      leave();
    } else if (response.status === 422) {
      stop("Live updates have stopped. Reload the page.");
    } else if (response.ok) {
      say("success", "Live");
      await read(response.body, heard);
    }
  } catch {
    // However the stream ends, the reader is told below.
  }
  clearTimeout(silence);
  if (own !== connection || stopped) return;
  say("warning", "Connection lost. Trying again…");
  retry = setTimeout(connect, retryAfter);
}

// A hidden tab lets go, since a browser has few connections to one server.
function connect() {
  if (stopped) return;
  clearTimeout(retry);
  connection?.abort();
  connection = new AbortController();
  if (!document.hidden) listen(connection);
}

if (timeline?.dataset.live) {
  address = new URL(base + timeline.dataset.live, location.href);
  document.addEventListener("visibilitychange", connect);
  connect();
}
