// Which step is shown. The address names it, so Back, a reload and a bookmark all work.

const place = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const hashOf = (where) => `#${new URLSearchParams(where)}`;
const go = (where) => (location.hash = hashOf(where));

function showView(id) {
  if (!$(id).hidden) return;
  const first = !document.querySelector(".view:not([hidden])");
  for (const view of document.querySelectorAll(".view")) view.hidden = view.id !== id;
  scrollTo(0, 0);
  (first && id === "form-view" ? $("duty.ratio") : $(id).querySelector("h1")).focus();
}

async function navigate() {
  const { run: id, row } = place();
  clearTimeout(run.timer);
  announce("");
  if (id !== undefined) {
    if ($("to-run").hash !== hashOf({ run: id })) $("to-design").removeAttribute("href");
    $("to-run").href = hashOf({ run: id });
  }
  if (row !== undefined) $("to-design").href = location.hash;
  const step = id === undefined ? "to-form" : row === undefined ? "to-run" : "to-design";
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.id === step ? "step" : null;
  if (id === undefined) {
    showView("form-view");
    await study.listRuns();
    if ($("duty.ratio").value) await study.check();
  } else {
    await (row === undefined ? run.follow(id) : design.open());
  }
}

function on(target, type, action) {
  target.addEventListener(type, attempt(action));
}

function submitted(form, action) {
  on(form, "submit", (event) => {
    event.preventDefault();
    return action();
  });
}

study.build();
design.build();
submitted(study.form, () => study.start());
on(study.form, "change", ({ target }) => target.name && study.check());
on($("clear"), "click", () => {
  $("opened").textContent = "";
  study.fill({});
});
on($("browse"), "click", () => $("file").click());
on($("file"), "change", ({ target }) => {
  const files = [...target.files];
  target.value = "";
  return study.open(files);
});
for (const type of ["dragover", "dragleave", "drop"]) {
  on(document, type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return null;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type !== "drop") return null;
    go({});
    return study.open([...event.dataTransfer.files]);
  });
}
on($("cancel"), "click", () => run.cancel());
for (const id of ["revise", "again"]) on($(id), "click", () => study.reopen(place().run));
submitted(design.form, () => design.rate());
on(design.form, "change", ({ target }) => design.change(target));
on($("undo"), "click", () => design.undo());
for (const button of document.querySelectorAll("[data-form]")) {
  on(button, "click", () => busy(button, () => design.save(button.dataset.form)));
}
on(window, "hashchange", navigate);
attempt(navigate)();
