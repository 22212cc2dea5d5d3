// The catalogue's filter and the copy buttons. Every page is complete without them.
"use strict";

// Reduces a level to what its file name keeps, so that T^2 + 1, t**2+1 and T² + 1 all match.
function plain(text) {
  return text.normalize("NFKC").toLowerCase().replace(/[\s^*{}·]/g, "");
}

function setUpFilter(form) {
  const rows = [...document.querySelectorAll(".catalogue tbody tr")].map((element) => ({
    element,
    level: plain(element.dataset.level),
    sum: element.querySelector(".sum").textContent,
  }));
  const names = ["q", "degree", "kind", "text"];

  function apply() {
    const text = plain(form.elements.text.value);
    const active = names.filter((name) => form.elements[name].value !== "");
    let shown = 0;
    for (const { element, level, sum } of rows) {
      element.hidden = !active.every((name) =>
        name === "text"
          ? level.includes(text) || (text.length > 3 && sum.startsWith(text))
          : element.dataset[name] === form.elements[name].value);
      if (!element.hidden) shown++;
    }
    for (const field of document.querySelectorAll(".field")) {
      field.hidden = active.length > 0 && !field.querySelector("tbody tr:not([hidden])");
    }
    form.querySelector("output").textContent = `${shown} of ${rows.length} levels`;
    document.getElementById("no-match").hidden = shown > 0 || active.length === 0;
    return active;
  }

  // The filter lives in the fragment, so that a link to it works from file:// too.
  function restore() {
    const saved = new URLSearchParams(location.hash.slice(1));
    for (const name of names) form.elements[name].value = saved.get(name) ?? "";
    apply();
  }

  form.addEventListener("input", () => {
    const state = new URLSearchParams(apply().map((name) => [name, form.elements[name].value]));
    history.replaceState(null, "", "#" + state);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  window.addEventListener("hashchange", restore);
  form.hidden = false;
  restore();
}

function addCopyButton(snippet) {
  const code = snippet.querySelector("pre");
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(code.textContent + "\n");
      button.textContent = "Copied";
    } catch {
      // A page served over plain HTTP has no clipboard.
      getSelection().selectAllChildren(code);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
  snippet.append(button);
}

document.querySelectorAll("#filter").forEach(setUpFilter);
document.querySelectorAll(".snippet").forEach(addCopyButton);
