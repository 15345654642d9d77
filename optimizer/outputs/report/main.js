// The controls, and what each of them redraws.

let redrawRequest = 0;

// At most once a frame, however fast a brush moves.
function redraw() {
  cancelAnimationFrame(redrawRequest);
  redrawRequest = requestAnimationFrame(() => {
    state.rows = rowsInRanges();
    scatter.draw();
    parallel.draw();
    parallel.fillRanges();
    table.refill();
    $("clear").disabled = !state.ranges.size;
  });
}

function setRange(key, range) {
  if (range) state.ranges.set(key, range);
  else state.ranges.delete(key);
  redraw();
}

function showSelected() {
  for (const button of $("picks").children) {
    button.setAttribute("aria-pressed", data.picks[button.textContent] === state.selected);
  }
  for (const line of $("shortlist").tBodies[0].rows) line.ariaSelected = Number(line.dataset.row) === state.selected;
  showDetail(state.selected);
  // The app shows this page in a frame, and follows the selection.
  $("detail").dataset.row = state.selected;
  document.dispatchEvent(new Event("selected"));
}

function select(row) {
  state.selected = row;
  scatter.mark();
  parallel.mark();
  table.reveal(row);
  showSelected();
  // On a narrow screen the design is further down the page.
  if ($("detail").offsetLeft === $("explorer").offsetLeft) $("detail").scrollIntoView({ behavior: "smooth" });
}

function setAxes(keys) {
  parallel.keys = keys;
  $("add-axis").replaceChildren(new Option("Add an axis", ""), ...optionsFor(choices.filter((key) => !keys.includes(key))));
  parallel.layOut();
  parallel.showRanges();
  redraw();
}

function removeAxis(key) {
  state.ranges.delete(key);
  setAxes(parallel.keys.filter((other) => other !== key));
}

function recolour() {
  state.colours = colouring($("colour").value);
  $("legend").replaceChildren(...state.colours.legend);
}

const choices = [...columns.keys()].filter((key) => key !== "design");
const optionsFor = (keys) => keys.map((key) => new Option(columns.get(key).label, key));
const grouping = [...(columns.get("train").names.length > 1 ? ["train"] : []), ...sweptKeys];
const opening = { x: data.axes[0], y: data.axes[1], colour: grouping[0] ?? data.axes[2] ?? "train" };

for (const [id, key] of Object.entries(opening)) {
  $(id).append(...optionsFor(choices));
  $(id).value = key;
  $(id).addEventListener("change", () => {
    recolour();
    scatter.draw();
    parallel.draw();
  });
}
for (const [name, row] of Object.entries(data.picks)) {
  $("picks").append(html("button", { type: "button", onclick: () => select(row) }, name));
}
$("add-axis").addEventListener("change", (event) => setAxes([...parallel.keys, event.target.value]));
$("all-columns").addEventListener("change", () => table.show());
$("previous").addEventListener("click", () => table.show(table.page - 1));
$("next").addEventListener("click", () => table.show(table.page + 1));
$("download-rows").addEventListener("click", () => download("pareto-filtered.csv", csvText(table.rows)));
$("download-design").addEventListener("click", () => download(`${cell("design", state.selected)}.toml`, designText(state.selected)));
$("clear").addEventListener("click", () => {
  state.ranges.clear();
  redraw();
});
scatter.box.addEventListener("pointermove", (event) => scatter.hover(event));
scatter.box.addEventListener("pointerleave", () => ($("tip").hidden = true));
scatter.box.addEventListener("click", (event) => {
  const row = scatter.rowAt(event);
  if (row !== null) select(row);
});

showShortlist();
showBins();
recolour();
setAxes([...grouping, ...data.axes]);
scatter.draw();
showSelected();

let drawnWidth = scatter.box.clientWidth;
new ResizeObserver(() => {
  if (scatter.box.clientWidth === drawnWidth) return;
  drawnWidth = scatter.box.clientWidth;
  parallel.layOut();
  scatter.draw();
  parallel.draw();
}).observe(scatter.box);
