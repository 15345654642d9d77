// The shortlist, with each design's section at one scale.

function showShortlist() {
  const keys = [...new Set(["ratio", ...Object.keys(data.objectives)])];
  const sections = data.shortlist.map(({ row }) => partsOf(row));
  const extents = sections.map((parts) => parts && sectionExtent(parts));
  const unit = Math.max(...extents.filter(Boolean).flatMap((e) => [(e.right - e.left) / 84, (e.top - e.bottom) / 60]));
  const thumbnail = (index) => {
    const { left, right, bottom, top } = extents[index];
    const viewBox = `${(left + right) / 2 - 43 * unit} ${-(top + bottom) / 2 - 31 * unit} ${86 * unit} ${62 * unit}`;
    return svg("svg", { viewBox, "aria-hidden": true }, ...sectionShapes(sections[index]));
  };
  const line = ({ row, bestFor, words }, index) =>
    html(
      "tr",
      { "data-row": row, onclick: () => select(row) },
      html("td", { class: "thumbnail" }, sections[index] ? thumbnail(index) : ""),
      html("td", { class: "text wrap" }, html("button", { type: "button" }, bestFor), html("small", {}, words)),
      ...keys.map((key) => html("td", { "data-label": columns.get(key).label }, brief(cell(key, row) * columns.get(key).factor))),
    );
  const heading = html("tr", {}, html("th"), html("th", { class: "text" }, "Best for"), ...keys.map((key) => html("th", {}, columns.get(key).label)));
  $("shortlist").replaceChildren(html("thead", {}, heading), html("tbody", {}, ...data.shortlist.map(line)));
}
