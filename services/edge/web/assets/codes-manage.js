// Searches and reorders the accounts without leaving the page.

import { matcher } from "./codes-search.js";
import { recount } from "./codes-select.js";
import { announce, request } from "./page.js";

const list = document.getElementById("managed");
const search = document.getElementById("search");
let saving = Promise.resolve();
let dragged = null;

// One order is saved after another, so that the last one stands.
function saveOrder() {
  const orderedIds = [...list.querySelectorAll("[name=ids]")].map((box) => Number(box.value));
  saving = saving.then(() => request("POST", "/api/v1/twofaccounts/reorder", { orderedIds })).then(
    () => announce("The order is saved"),
    (refusal) => announce(`The order is not saved. ${refusal.message}`),
  );
}

function filter() {
  const query = search.value.trim();
  const matches = matcher(query);
  for (const row of list.children) {
    row.hidden = !matches(row);
    row.draggable = !query;
  }
  list.classList.toggle("filtered", query !== "");
  recount();
}

document.getElementById("order").addEventListener("submit", (event) => {
  const { name } = event.submitter;
  if (name === "sort") return;
  event.preventDefault();
  // The neighbour moves, so the button keeps the focus.
  const row = event.submitter.closest("li");
  const neighbour = name === "up" ? row.previousElementSibling : row.nextElementSibling;
  if (!neighbour) return;
  row[name === "up" ? "after" : "before"](neighbour);
  row.scrollIntoView({ block: "nearest" });
  saveOrder();
});

list.addEventListener("dragstart", ({ target }) => {
  dragged = target.closest?.("li[draggable=true]");
  dragged?.classList.add("dragged");
});

list.addEventListener("dragover", (event) => {
  const row = event.target.closest?.("li");
  if (!dragged || !row) return;
  event.preventDefault();
  const { top, height } = row.getBoundingClientRect();
  if (row !== dragged) row[event.clientY < top + height / 2 ? "before" : "after"](dragged);
});

list.addEventListener("drop", (event) => event.preventDefault());

list.addEventListener("dragend", () => {
  if (!dragged) return;
  dragged.classList.remove("dragged");
  dragged = null;
  saveOrder();
});

search.addEventListener("input", filter);
filter();
