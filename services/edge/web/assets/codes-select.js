// "Select all" and the count, for a list of checkboxes.

const all = document.getElementById("select-all");
const boxes = () => [...document.querySelectorAll(".managed [type=checkbox]")];
const inView = () => boxes().filter((box) => !box.closest("li").hidden);

/** Brings the count and "Select all" up to date. */
export function recount() {
  const ticked = boxes().filter((box) => box.checked).length;
  all.checked = ticked > 0 && inView().every((box) => box.checked);
  all.indeterminate = ticked > 0 && !all.checked;
  document.getElementById("selected").textContent = `${ticked || "None"} selected`;
  for (const button of document.querySelectorAll(".bulk button")) button.disabled = ticked === 0;
}

if (all) {
  all.form.addEventListener("change", ({ target }) => {
    if (target === all) for (const box of all.checked ? inView() : boxes()) box.checked = all.checked;
    recount();
  });
  recount();
}
