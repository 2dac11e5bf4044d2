// Finds the control that a person would: the visible one whose label or words are
// `name`. A name that starts with "css:" is a selector instead.
(name, among) => {
  const words = (text) => text?.replace(/\s+/g, " ").trim();
  const named = (control) =>
    [control.ariaLabel, control.textContent, ...[...(control.labels ?? [])].map((label) => label.textContent)].map(words).includes(name);
  const bySelector = name.startsWith("css:");
  const within = document.querySelector("dialog:modal") ?? document;
  const found = [...within.querySelectorAll(bySelector ? name.slice(4) : among)].find(
    (control) => control.checkVisibility() && (bySelector || named(control)),
  );
  if (!found) throw new Error(`${location.pathname} has no "${name}":\n${document.body.innerText}`);
  found.scrollIntoView({ block: "center" });
  return found;
}
