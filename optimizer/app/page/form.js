// Step 1: the study's form, the files dropped on it, and the list of earlier runs.

const OTHER = {
  key: "other",
  label: "Other keys",
  kind: "toml",
  hint: "Any other key of a study file, in TOML. What an opened file has beyond this form is kept here.",
};

const EMPTY = { limits: "no limit", space: "automatic" };

const study = {
  form: $("study"),
  fields: [...Object.values(data.groups).flat(), OTHER],
  checked: latestOnly(),
  defaults: data.defaults, // those of the study, once it is valid

  build() {
    const [[, first], ...others] = Object.entries(data.groups);
    others.at(-1)[1] = [...others.at(-1)[1], OTHER];
    $("duty").append(...first.map(control));
    for (const [title, fields] of others) {
      $("groups").append(html("details", {}, html("summary", {}, title, html("span")), html("div", { class: "fields" }, ...fields.map(control))));
    }
    this.fill(JSON.parse(sessionStorage.getItem("study") ?? "{}"));
  },

  values() {
    const entered = new FormData(this.form);
    const several = this.fields.filter(({ kind }) => kind === "some").map(({ key }) => [key, entered.getAll(key)]);
    return Object.fromEntries([...entered, ...several]);
  },

  fill(values) {
    this.checked.forget();
    this.form.reset();
    for (const element of this.form.querySelectorAll("[name]")) {
      const value = values[element.name];
      if (value === undefined) continue;
      if (element.dataset.kind === "file") this.offer(value);
      if (element.type === "checkbox") element.checked = value.includes(element.value);
      else element.value = value;
    }
    this.report({});
  },

  // Make a file's name a choice of each field that takes a file.
  offer(name) {
    for (const select of this.form.querySelectorAll("[data-kind=file]")) {
      if (![...select.options].some(({ value }) => value === name)) select.append(new Option(name, name));
    }
  },

  // The defaults, and how many fields of each group are set.
  refresh() {
    const values = this.values();
    sessionStorage.setItem("study", JSON.stringify(values));
    for (const { key, kind } of this.fields) {
      const listed = key.startsWith("motor.") ? data.motors[values["motor.name"]]?.[key.slice(6)] : undefined;
      const known = listed ?? (values[key].length ? data.defaults : this.defaults)[key];
      const usual = this.form.elements[`${key}:unit`]?.selectedIndex ? undefined : known;
      if (kind === "some") $(`${key}:hint`).textContent = `With none ticked: ${usual ?? "automatic"}`;
      else if ($(key).options) $(key).options[0].text = usual ? `${usual} (default)` : kind === "file" || key === "motor.name" ? "none" : "automatic";
      else $(key).placeholder = usual ? `${usual} (default)` : known ? "default" : EMPTY[key.split(".")[0]] ?? "";
    }
    for (const group of $("groups").children) {
      const count = this.fields.filter(({ key }) => group.contains($(key)) && values[key].length).length;
      group.querySelector("summary span").textContent = count ? `${count} set` : "";
    }
  },

  report({ problems = [], warnings = [], defaults = data.defaults, brief = "" }) {
    this.defaults = defaults;
    this.refresh();
    $("brief").textContent = brief;
    const label = (key) => this.fields.find((field) => field.key === key)?.label;
    fillList($("study-warnings"), warnings.map(({ field, text }) => (field ? `${label(field)}: ${text}` : text)));
    const faulty = showProblems(this.form, $("study-problems"), problems);
    for (const field of faulty) field.closest("details")?.setAttribute("open", "");
    return faulty;
  },

  // While the form is being filled in, what is still missing is no error.
  async check() {
    this.refresh();
    const values = this.values();
    const answer = await this.checked("/study/check", values);
    if (answer) this.report({ ...answer, problems: answer.problems?.filter(({ field }) => values[field]?.length) });
  },

  async start() {
    announce("");
    this.refresh();
    this.checked.forget();
    const answer = await busy($("start"), () => ask("/runs", this.values()));
    if (!answer) return;
    const [first] = this.report(answer);
    (first?.querySelector("input") ?? first)?.focus();
    if (answer.id) go({ run: answer.id });
  },

  // A study first, so that a log dropped with it does not take the place of a file that it names.
  async open(files) {
    announce("");
    const [studies, others] = [true, false].map((is) => files.filter(({ name }) => /\.toml$/i.test(name) === is));
    const large = files.find(({ size }) => size > data.mostBytes);
    if (large) throw new Error(`${large.name} is too large: the limit is ${data.mostBytes / 2 ** 20} MB.`);
    for (const file of studies) this.fill(required(await ask("/study/open", file, { name: file.name })).values);
    for (const file of others) {
      $("opened").textContent = `Reading ${file.name}…`;
      await ask("/files", file, { name: file.name });
      this.offer(file.name);
      const { other, "duty.log.file": log } = this.values();
      if (!other.includes(file.name) && !(studies.length && log)) {
        $("duty.log.file").value = file.name;
        $("duty.log.file").closest("details").open = true;
      }
    }
    $("opened").textContent = `Opened ${files.map(({ name }) => name).join(", ")}.`;
    await this.check();
  },

  async reopen(run) {
    this.fill(required(await ask(runPath(run, "/form"))).values);
    go({});
  },

  async listRuns() {
    const { runs, home } = await ask("/runs");
    const entry = ({ id, name, duty, state }) => {
      const when = state === "running" ? "running" : id.replace(/^([\d-]{10})-(\d\d)(\d\d)\d\d-\w+$/, "$1 $2:$3");
      return html("li", {}, html("a", { href: hashOf({ run: id }) }, html("strong", {}, name), html("span", {}, duty), html("span", {}, when)));
    };
    $("runs").replaceChildren(...runs.map(entry));
    $("home").textContent = home;
    $("earlier").hidden = !runs.length;
  },
};

// A button does nothing more until its action ends. It stays enabled, to keep the keyboard's focus.
async function busy(button, action) {
  if (button.ariaBusy === "true") return null;
  const words = button.textContent;
  [button.ariaBusy, button.textContent] = ["true", `${words}…`];
  try {
    return await action();
  } finally {
    [button.ariaBusy, button.textContent] = ["false", words];
  }
}
