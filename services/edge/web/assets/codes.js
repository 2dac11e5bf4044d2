// The list of codes: searching, groups, revealing, copying and the keyboard.

import { codeOf, habits, hide, hideAsked, isStanding, rest, reveal, stand, uncover } from "./codes-live.js";
import { matcher } from "./codes-search.js";
import { codeCopied } from "./lock.js";
import { announce, base, copy, request } from "./page.js";

const list = document.getElementById("codes");
const search = document.getElementById("search");
const chips = document.getElementById("groups");
const rows = [...list.querySelectorAll("li")];
let group = chips.dataset.group;

const visible = () => rows.filter((row) => !row.hidden);
const focusOn = (row) => row?.querySelector(".face").focus();

// A search looks through every group.
function filter() {
  const query = search.value.trim();
  const matches = query ? matcher(query) : (row) => row.dataset.groups.split(" ").includes(group);
  for (const row of rows) {
    row.hidden = !matches(row);
    if (row.hidden && !isStanding(row)) hide(row);
  }
  const shown = visible();
  list.querySelector(".first")?.classList.remove("first");
  if (query) shown[0]?.classList.add("first");
  for (const chip of chips.elements) chip.ariaPressed = String(chip.value === (query ? "0" : group));
  list.hidden = shown.length === 0;
  document.getElementById("no-match").hidden = shown.length > 0;
  document.getElementById("matches").textContent = `${shown.length} of ${rows.length} accounts`;
}

async function viewGroup(id) {
  const changed = id !== group;
  group = id;
  filter();
  history.replaceState(null, "", `${base}/accounts?group=${id}`);
  document.getElementById("add").search = `group=${id}`;
  if (changed && habits.keepsGroup) {
    await request("PUT", "/api/v1/user/preferences/activeGroup", { value: Number(id) }).catch((refusal) => announce(refusal.message));
  }
}

function clearSearch() {
  search.value = "";
  filter();
}

async function copyCode(row) {
  const code = codeOf(row);
  if (!code) return announce("There is no current code to copy.");
  if (!(await copy(code, `Copied the code for ${row.querySelector("b").textContent}`))) return;
  if (habits.hideOnCopy && !isStanding(row)) hide(row);
  if (habits.clearOnCopy) clearSearch();
  if (habits.returnOnCopy && habits.defaultGroup >= 0) await viewGroup(String(habits.defaultGroup));
  codeCopied();
}

// The first press reveals, and the next copies.
async function press(row) {
  if (codeOf(row)) return copyCode(row);
  if (!(await reveal(row))) return;
  if (row.hidden) return hide(row);
  row.querySelector(".code").focus();
  if (habits.copyOnReveal || isStanding(row)) await copyCode(row);
}

function step(by) {
  const shown = visible();
  const to = shown.indexOf(document.activeElement.closest("li")) + by;
  if (to < 0) search.focus();
  else focusOn(shown[to]);
}

function escape() {
  if (hideAsked()) return;
  clearSearch();
  search.focus();
}

list.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  event.preventDefault();
  const row = button.closest("li");
  if (button.dataset.do === "hide") hide(row);
  else if (button.dataset.do === "uncover") button.ariaPressed = String(uncover(row));
  else press(row);
});

chips.addEventListener("submit", (event) => {
  event.preventDefault();
  search.value = "";
  viewGroup(event.submitter.value);
});

search.addEventListener("input", filter);
search.form.addEventListener("submit", (event) => {
  event.preventDefault();
  const [first] = visible();
  if (first) press(first);
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const inSearch = event.target === search;
  if (/^\S$/u.test(event.key) && !inSearch) {
    search.focus();
    search.select();
    if (event.key !== "/") return; // any other character starts the search
  } else if (event.key === "Escape") escape();
  else if (event.key === "ArrowDown") step(1);
  else if (event.key === "ArrowUp") step(-1);
  else return;
  event.preventDefault();
});

// Only the rows on the screen get a standing code, since each one is recorded.
if (!habits.onRequest) {
  const watcher = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) (isIntersecting ? stand : rest)(target);
  });
  rows.filter(isStanding).forEach((row) => watcher.observe(row));
}

if (search.value) filter();

// A service asks for a code as soon as its account is added. Another site's link reveals nothing.
const added = rows.find((row) => location.hash === `#${row.id}`);
if (added && document.referrer.startsWith(`${location.origin}${base}/`)) {
  history.replaceState(null, "", location.pathname + location.search);
  focusOn(added);
  if (!("manual" in added.dataset) && !isStanding(added)) press(added);
}
