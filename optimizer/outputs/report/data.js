// The front as payload.py packs it, the page's state, and the files made from them.

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);

function decode([kind, text]) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const Kind = { f8: Float64Array, f4: Float32Array, u1: Uint8Array, u2: Uint16Array }[kind];
  return new Kind(bytes.buffer);
}

// A function that gives the cells of a packed column, unpacking them when first called.
function lazyCells(packed) {
  let cells = null;
  return () => {
    if (cells) return cells;
    const values = decode(packed.values);
    if (!packed.indexes) return (cells = values);
    const indexes = decode(packed.indexes);
    cells = new Float64Array(data.count);
    for (let row = 0; row < data.count; row++) cells[row] = values[indexes[row]];
    return cells;
  };
}

// A column of names holds indexes into its `names`. An empty cell is NaN.
const columns = new Map(
  data.columns.map((column) => [
    column.key,
    { ...column, cells: lazyCells(column.cells), label: column.name + (column.unit ? ` (${column.unit})` : "") },
  ]),
);
const margins = data.margins.map((margin) => ({ ...margin, cells: lazyCells(margin.cells) }));
const circles = new Map(Object.entries(data.circles).map(([key, packed]) => [key, lazyCells(packed)]));
const planIndexes = lazyCells(data.planOf);
const planOf = (row) => data.plans[planIndexes()[row]];
const sweptKeys = [...columns.keys()].filter((key) => key.startsWith("sweep_"));
const everyRow = Uint32Array.from({ length: data.count }, (_, row) => row);

const state = {
  ranges: new Map(), // by column: the least and greatest cell to keep
  rows: everyRow, // those inside every range
  selected: data.picks.balanced,
  colours: null,
};

// A number, a name, or null for an empty cell.
function cell(key, row) {
  const column = columns.get(key);
  const value = column ? column.cells()[row] : NaN;
  return Number.isNaN(value) ? null : column.names ? column.names[value] : value;
}

function rowsInRanges() {
  let rows = everyRow;
  for (const [key, [low, high]] of state.ranges) {
    const cells = columns.get(key).cells();
    rows = rows.filter((row) => cells[row] >= low && cells[row] <= high);
  }
  return rows;
}

const grouped = (count) => count.toLocaleString("en");

function brief(value, digits = 4) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return Number(value.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

function shown(key, row) {
  const value = cell(key, row);
  return typeof value === "number" ? brief(value * columns.get(key).factor, 5) : (value ?? "");
}

// The same text as tables.exact_number gives.
function exact(value) {
  const [mantissa, power] = value.toExponential().split("e");
  if (Number(power) >= -4 && Number(power) < 16) return String(value);
  return `${mantissa}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

function csvCell(value) {
  if (typeof value !== "string") return value === null ? "" : exact(value);
  const text = /^[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvText(rows) {
  const keys = [...columns.keys()];
  const lines = Array.from(rows, (row) => keys.map((key) => csvCell(cell(key, row))).join(","));
  return [keys.join(","), ...lines, ""].join("\n");
}

function designText(row) {
  const plan = planOf(row);
  const gears = data.pieces[plan.template].replace(/<(\w+)>/g, (_, key) => {
    const value = cell(key, row);
    return typeof value === "string" ? JSON.stringify(value) : exact(value);
  });
  return data.pieces[plan.heading] + gears + plan.tables.map((index) => data.pieces[index]).join("");
}

function download(name, text) {
  const address = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

// Elements are built from nodes and never from markup, so a user's text stays text.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== null) element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
