// The sortable table of the kept rows, a page at a time.

const PAGE_ROWS = 15;

const table = {
  sortKey: data.axes[0],
  direction: data.objectives[data.axes[0]],
  page: 0,
  order: null, // every row, sorted
  rows: everyRow, // the kept rows, sorted

  keys() {
    if ($("all-columns").checked) return [...columns.keys()];
    const several = columns.get("train").names.length > 1 ? ["train"] : [];
    const more = ["ratio", "contact_safety", "bending_safety", "outer_diameter_mm"];
    return [...new Set(["design", ...several, ...sweptKeys, ...parallel.keys, ...more])];
  },

  sortBy(key) {
    this.direction = key === this.sortKey ? -this.direction : (data.objectives[key] ?? 1);
    this.sortKey = key;
    this.order = null;
    this.refill();
    $("rows").querySelector("[aria-sort] button").focus({ preventScroll: true });
  },

  sorted() {
    const column = columns.get(this.sortKey);
    let cells = column.cells();
    if (column.names) {
      const ranks = new Map([...column.names].sort().map((name, rank) => [name, rank]));
      cells = cells.map((index) => ranks.get(column.names[index]));
    }
    // Empty cells go last either way.
    const ranks = cells.map((value) => (Number.isNaN(value) ? Infinity : this.direction * value));
    return everyRow.slice().sort((a, b) => ranks[a] - ranks[b] || a - b);
  },

  // After a change of filter or order.
  refill() {
    const kept = new Uint8Array(data.count);
    for (const row of state.rows) kept[row] = 1;
    this.order ??= this.sorted();
    this.rows = this.order.filter((row) => kept[row]);
    this.show(0);
  },

  reveal(row) {
    const index = this.rows.indexOf(row);
    this.show(index < 0 ? this.page : Math.floor(index / PAGE_ROWS));
  },

  show(page = this.page) {
    const [keys, pages] = [this.keys(), Math.max(1, Math.ceil(this.rows.length / PAGE_ROWS))];
    const align = (key) => (columns.get(key).names ? "text" : null);
    const heading = (key) =>
      html(
        "th",
        { class: align(key), "data-key": key, "aria-sort": key !== this.sortKey ? null : this.direction > 0 ? "ascending" : "descending" },
        html("button", { type: "button", title: key, onclick: () => this.sortBy(key) }, columns.get(key).label),
      );
    const line = (row) =>
      html(
        "tr",
        {
          tabindex: 0,
          "aria-selected": row === state.selected,
          onclick: () => select(row),
          onkeydown: (event) => {
            if (event.key !== "Enter") return;
            select(row);
            $("rows").querySelector("[aria-selected=true]").focus();
          },
        },
        ...keys.map((key) => html("td", { class: align(key) }, shown(key, row))),
      );
    this.page = page;
    $("rows").tHead.replaceChildren(html("tr", {}, ...keys.map(heading)));
    $("rows").tBodies[0].replaceChildren(...Array.from(this.rows.subarray(page * PAGE_ROWS, (page + 1) * PAGE_ROWS), line));
    $("count").textContent = `${grouped(this.rows.length)} of ${grouped(data.count)} kept`;
    $("page").textContent = `page ${grouped(page + 1)} of ${grouped(pages)}`;
    $("previous").disabled = page === 0;
    $("next").disabled = page + 1 === pages;
    $("download-rows").disabled = !this.rows.length;
  },
};
