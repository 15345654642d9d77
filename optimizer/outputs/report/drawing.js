// A design drawn to scale, in millimetres: each plane of gears from the end, and a section.

const involute = (angle) => Math.tan(angle) - angle;
const millimetres = (size) => String(Number(size.toFixed(3)));
const family = (gear) => gear.name.replace("2", "");
const isMate = (gear) => gear.offCentre;
const outside = (gear) => gear.rim ?? gear.tip;

// The stages of a row, each with its planes of gears.
function stagesOf(row) {
  const plan = planOf(row);
  return plan.stages.map(({ planes, roles }, index) => {
    const prefix = `s${index + 1}_`;
    const value = (key) => cell(prefix + key, row);
    const gearOf = (name, step) => ({
      name,
      // An internal pair is drawn about its ring, with the pinion where a planet would be.
      offCentre: /^(planet|wheel)/.test(name) || (name === "pinion" && "ring" in roles),
      teeth: value(`z_${name}`),
      shift: value(`x_${name}`) ?? 0,
      module: value(`module${step}_mm`),
      width: value(`face_width${step}_mm`),
      pressureAngle: plan.pressureAngle,
      ...Object.fromEntries(
        ["reference", "base", "tip", "root", "rim"].map((key) => [key, circles.get(`${prefix}${key}_${name}`)?.()[row]]),
      ),
    });
    const stage = {
      number: index + 1,
      roles,
      value,
      planets: value("planets"),
      centre: value("centre_distance_mm"),
      planes: planes.map((names, plane) => names.map((name) => gearOf(name, plane ? "2" : ""))),
    };
    const equal = Array.from({ length: stage.planets ?? 1 }, (_, planet) => (2 * Math.PI * planet) / (stage.planets ?? 1));
    stage.angles = equal.map((angle, planet) => circles.get(`${prefix}angle_${planet}`)?.()[row] || angle);
    stage.unequal = stage.angles.some((angle, planet) => Math.abs(angle - equal[planet]) > 1e-9);
    stage.sideBySide = "wheel" in roles;
    stage.width = stage.planes.reduce((sum, gears) => sum + gears[0].width, 0);
    stage.diameter = Math.max(...stage.planes.map((gears) => planeDiameter(stage, gears)));
    // A pair is moved so that its two gears together lie in the middle of the view.
    stage.origin = stage.sideBySide ? stage.planes[0][0].tip / 2 - stage.diameter / 2 : 0;
    return stage;
  });
}

function planeDiameter(stage, gears) {
  if (stage.sideBySide) return stage.centre + (gears[0].tip + gears[1].tip) / 2;
  return Math.max(...gears.map((gear) => (isMate(gear) ? 2 * stage.centre + gear.tip : outside(gear))));
}

// The transverse involute outline, with a tooth centred at the angle `phase`. A ring's bore is
// the outline of an external gear whose teeth are the ring's spaces.
function outline(gear, [x, y], phase) {
  const shift = gear.rim ? -gear.shift : gear.shift;
  const [inner, outer] = gear.rim ? [gear.tip, gear.root] : [gear.root, gear.tip];
  const rolled = (diameter) => involute(Math.acos(Math.min(1, gear.base / diameter)));
  const atBase = (Math.PI / 2 + 2 * shift * Math.tan(gear.pressureAngle)) / gear.teeth + rolled(gear.reference);
  const start = Math.max(inner, gear.base);
  const sizes = [inner, ...[0, 0.1, 0.25, 0.45, 0.7, 1].map((share) => start + share * (outer - start))];
  const flank = sizes.map((size) => [size / 2, Math.min(Math.max(atBase - rolled(size), 0), Math.PI / gear.teeth)]);
  const tooth = [...flank.map(([radius, half]) => [radius, -half]), ...[...flank].reverse()];
  const points = [];
  for (let index = 0; index < gear.teeth; index++) {
    for (const [radius, offset] of tooth) {
      const angle = phase + (2 * Math.PI * index) / gear.teeth + offset;
      points.push(`${(x + radius * Math.cos(angle)).toFixed(4)},${(y + radius * Math.sin(angle)).toFixed(4)}`);
    }
  }
  const r = gear.rim / 2;
  const rim = gear.rim ? `M${r} 0A${r} ${r} 0 1 0 ${-r} 0A${r} ${r} 0 1 0 ${r} 0Z` : "";
  return svg("path", { class: `gear ${family(gear)}`, "data-gear": gear.name, d: `M${points.join(" ")}Z${rim}` });
}

// The phase at which a planet or wheel in this direction meshes with a central gear at phase 0.
function matePhase(mate, central, direction) {
  const passed = central.teeth * direction;
  return central.rim ? direction - passed / mate.teeth : direction + Math.PI - (Math.PI - passed) / mate.teeth;
}

// A horizontal dimension, with its text below the line, or above it if `lift` is negative.
function dimension([from, to], y, text, unit, lift = 1) {
  const ends = [from, to].map((x) => `M${x} ${y - unit}v${2 * unit}`).join("");
  return [
    svg("path", { class: "dimension", d: `M${from} ${y}H${to}${ends}` }),
    label((from + to) / 2, y + (lift > 0 ? 5 : -1.8) * unit, text, unit),
  ];
}

// Scaled, since browsers will not set type in a font as small as a tiny gear needs.
const label = (x, y, text, unit) =>
  svg("text", { transform: `translate(${x} ${y}) scale(${unit / 3})`, "font-size": 13 }, text);

function endView(stage, gears, unit) {
  const mate = gears.find(isMate);
  const [central, ring] = gears.filter((gear) => !isMate(gear));
  const directions = stage.angles;
  const centres = directions.map((angle) => [stage.origin + stage.centre * Math.cos(angle), stage.centre * Math.sin(angle)]);
  const parts = [outline(central, [stage.origin, 0], 0)];
  if (ring) parts.push(outline(ring, [0, 0], (mate.teeth * matePhase(mate, central, 0)) / ring.teeth));
  parts.push(...directions.map((angle, index) => outline(mate, centres[index], matePhase(mate, central, angle))));
  if (stage.planets) parts.push(svg("circle", { class: "centre-line", r: stage.centre }));
  const crosses = [[stage.origin, 0], ...centres].map(([x, y]) => `M${x - unit} ${y}h${2 * unit}M${x} ${y - unit}v${2 * unit}`);
  const half = planeDiameter(stage, gears) / 2;
  const clear = half + 3 * unit;
  const axes = [stage.origin, centres[0][0]];
  return [
    ...parts,
    svg("path", { class: "dimension", d: crosses.join("") }),
    svg("path", { class: "centre-line", d: axes.map((x) => `M${x} 0V${-clear}`).join("") }),
    ...dimension(axes, -clear, `a = ${millimetres(stage.centre)}`, unit, -1),
    ...dimension([-half, half], clear, `${stage.sideBySide ? "" : "Ø "}${millimetres(2 * half)}`, unit),
  ];
}

// Through the axis and one planet, or through both axes of a pair.
function sectionView(stage, unit) {
  const parts = [];
  const [axis, mateAxis] = [-stage.origin, -stage.origin - stage.centre];
  let x = -stage.width / 2;
  for (const gears of stage.planes) {
    for (const gear of gears) {
      const middle = isMate(gear) ? mateAxis : axis;
      const bands = gear.rim ? [[-gear.rim, -gear.tip], [gear.tip, gear.rim]] : [[-gear.tip, gear.tip]];
      for (const [from, to] of bands) {
        const box = { x, width: gear.width, y: middle + from / 2, height: (to - from) / 2 };
        parts.push(svg("rect", { class: `gear ${family(gear)}`, "data-gear": gear.name, ...box }));
      }
    }
    x += gears[0].width;
  }
  const reach = stage.width / 2 + 4 * unit;
  const widths = stage.planes.map((gears) => millimetres(gears[0].width)).join(" + ");
  return [
    ...parts,
    svg("path", { class: "centre-line", d: [axis, mateAxis].map((y) => `M${-reach} ${y}H${reach}`).join("") }),
    ...dimension([-stage.width / 2, stage.width / 2], stage.diameter / 2 + 3 * unit, `b = ${widths}`, unit),
  ];
}

// The views of a stage. `largest` is the size that every view of the design must hold.
function stageViews(stage, largest) {
  const unit = largest / 84;
  const height = stage.diameter + 20 * unit;
  const viewBox = `${-46 * unit} ${-height / 2} ${92 * unit} ${height}`;
  const view = (kind, caption, parts) =>
    html("figure", { class: kind }, svg("svg", { viewBox, role: "img", "aria-label": caption }, ...parts), html("figcaption", {}, caption));
  const ends = stage.planes.map((gears) => view("end", gears.map((gear) => gear.name).join(", "), endView(stage, gears, unit)));
  return html("div", { class: "views" }, ...ends, view("section", stage.planets ? "section, with one planet" : "section", sectionView(stage, unit)));
}
