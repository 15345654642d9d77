// Step 3: one design, rated again at each change, and its files.

const EXPORT_FIELDS = [
  { key: "part", label: "Part", kind: "one" },
  { key: "backlash_mm", label: "Backlash", units: { mm: "mm" } },
  { key: "clearance_mm", label: "Bore clearance", units: { mm: "mm" } },
];

const design = {
  form: $("edits"),
  asked: latestOnly(),
  opened: null, // the place in the address that is shown
  edits: {},

  build() {
    $("export-fields").append(...EXPORT_FIELDS.map(control));
    $("backlash_mm").placeholder = $("clearance_mm").placeholder = "automatic";
  },

  choice() {
    const { row } = place();
    return { row: row === "" ? null : Number(row), edits: this.edits };
  },

  async open() {
    if (this.opened !== location.hash) {
      this.edits = JSON.parse(sessionStorage.getItem(location.hash) ?? "{}");
      $("stages").replaceChildren();
      $("exported").textContent = "";
      await this.rate();
      this.opened = location.hash;
    }
    if ("row" in place()) showView("design-view");
  },

  async rate() {
    sessionStorage.setItem(location.hash, JSON.stringify(this.edits));
    $("outcome").ariaBusy = "true";
    const answer = await this.asked(runPath(place().run, "/rate"), this.choice());
    if (!answer) return;
    $("outcome").ariaBusy = "false";
    if (!answer.fields) required(answer);
    $("design-title").textContent = answer.title + (answer.changed ? ", changed" : "");
    $("design-about").textContent = answer.about;
    $("undo").disabled = !answer.changed;
    this.showFields(answer.fields);
    showProblems(this.form, $("design-problems"), answer.problems ?? []);
    $("outcome").classList.toggle("stale", Boolean(answer.problems));
    $("verdict").className = answer.passes ? "good" : "bad";
    $("verdict").textContent = answer.problems
      ? "These gears cannot be built. See the note beside the fields."
      : answer.passes ? "It meets every limit." : "It breaks a limit.";
    fillList($("broken"), answer.broken ?? []);
    if (!answer.problems) this.showRating(answer);
  },

  // The controls are made once, so that the one being typed in keeps its focus and its text.
  showFields(fields) {
    if (!$("stages").children.length) {
      for (const number of new Set(fields.map(({ stage }) => stage))) {
        const [id, own] = [`stage[${number}]`, fields.filter(({ stage }) => stage === number)];
        const controls = html("div", { class: "fields small" }, ...own.map(control));
        $("stages").append(html("fieldset", { id }, html("legend", {}, `Stage ${number}`), controls, html("p", { id: `${id}:error`, class: "error", role: "alert" })));
      }
    }
    for (const { key, value } of fields) {
      const input = $(key);
      if (input !== document.activeElement || input.value === input.defaultValue) input.value = value;
      input.defaultValue = value;
      input.closest(".field").classList.toggle("edited", key in this.edits);
    }
  },

  showRating({ figures, warnings, sheet, parts, partNames }) {
    const figure = ({ key, name, unit, value, was }) =>
      html("div", { "data-key": key }, html("dt", {}, name), html("dd", {}, `${value} ${unit}`, html("small", {}, was ? `was ${was}` : "")));
    $("picture").replaceChildren(...(parts.length ? [sectionFigure(parts)] : []));
    $("figures").replaceChildren(...figures.map(figure));
    fillList($("design-warnings"), warnings);
    $("sheet").textContent = sheet;
    const chosen = $("part").value;
    $("part").replaceChildren(new Option("all parts", ""), ...partNames.map((name) => new Option(name, name, false, name === chosen)));
  },

  async change({ name, value }) {
    if (value.trim()) this.edits[name] = value;
    else delete this.edits[name];
    await this.rate();
  },

  async undo() {
    this.edits = {};
    await this.rate();
  },

  async save(form) {
    announce("");
    const options = Object.fromEntries(EXPORT_FIELDS.map(({ key }) => [key, $(key).value]));
    $("exported").className = "hint";
    $("exported").textContent = form === "step" ? "Building the solids. That can take half a minute." : "";
    const response = await request(runPath(place().run, "/export"), { ...this.choice(), ...options, form });
    const about = response.headers.get("X-Gearfront-File");
    if (!about) {
      $("exported").className = "error";
      $("exported").textContent = (await response.json()).problems.map(({ text }) => text).join("\n");
      return;
    }
    const { name, notes } = JSON.parse(decodeURIComponent(about));
    download(name, await response.blob());
    $("exported").textContent = [`Saved ${name}.`, ...notes].join("\n");
  },
};
