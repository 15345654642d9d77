// Torque against speed: a design's demand on its motor, and the bins of the load.

// Axes that hold zero and these [speed, torque] points. `marks` draws with the two scales.
function torqueChart(label, [across, up], points, marks) {
  const [width, height, left, bottom] = [520, 270, 58, 228];
  const axis = (index, from, to, count) => {
    const values = [0, ...points.map((point) => point[index])];
    const [low, high] = [1.06 * Math.min(...values), 1.06 * Math.max(...values) || 1];
    return [(value) => from + ((value - low) / (high - low)) * (to - from), evenTicks(low, high, count, false)];
  };
  const [[x, xTicks], [y, yTicks]] = [axis(0, left, width - 14, 6), axis(1, bottom, 8, 6)];
  const grid = xTicks.map((at) => `M${x(at)} 8V${bottom}`).join("") + yTicks.map((at) => `M${left} ${y(at)}H${width - 14}`).join("");
  return svg(
    "svg",
    { class: "torques", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    svg("path", { class: "grid", d: grid }),
    ...marks(x, y),
    svg("path", { class: "axis", d: `M${x(0)} 8V${bottom}M${left} ${y(0)}H${width - 14}` }),
    ...xTicks.map((at) => svg("text", { x: x(at), y: bottom + 16, "text-anchor": "middle" }, brief(at))),
    ...yTicks.map((at) => svg("text", { x: left - 6, y: y(at) + 4, "text-anchor": "end" }, brief(at))),
    svg("text", { x: (left + width) / 2, y: height - 6, "text-anchor": "middle" }, across),
    svg("text", { transform: `translate(12 ${bottom / 2}) rotate(-90)`, "text-anchor": "middle" }, up),
  );
}

// Speeds are folded to one direction, so a torque below zero brakes.
function motorChart(row) {
  const { motor } = planOf(row);
  const [speeds, torques] = [drawnRow(row, "speeds"), drawnRow(row, "torques")];
  if (!speeds) return [];
  const points = speeds.map((speed, index) => [speed, torques[index]]);
  const brakes = points.some(([, torque]) => torque < 0);
  const envelope = [...motor.driving, ...(brakes ? [...motor.braking].reverse() : [[motor.driving.at(-1)?.[0] ?? 0, 0], [0, 0]])];
  const rms = cell("motor_rms_torque_nm", row);
  const levels = [["continuous", motor.continuous], ["rms", rms]].filter(([, torque]) => torque);
  const held = [...points, ...envelope, ...levels.map(([, torque]) => [0, torque])];
  const fastest = Math.max(...held.map(([speed]) => speed));
  const chart = torqueChart("The duty on the motor's envelope", ["Motor speed (rpm)", "Motor torque (N·m)"], held, (x, y) => {
    const joined = (some) => some.map(([speed, torque]) => `${x(speed)},${y(torque)}`).join(" ");
    return [
      svg("polygon", { class: "envelope", points: joined(envelope) }),
      ...levels.map(([name, torque]) => svg("polyline", { class: name, points: joined([[0, torque], [fastest, torque]]) })),
      svg("polyline", { class: "cycle", points: motor.cycle ? joined(points) : "" }),
      ...points.map(([speed, torque]) => svg("circle", { class: "demand", cx: x(speed), cy: y(torque), r: points.length > 9 ? 2 : 4 })),
    ];
  });
  const words = [
    motor.driving.length ? "The shaded area is what the motor can give, and red is what this design asks of it." : "Red is what this design asks of the motor.",
    brakes ? "Below zero, it brakes." : "",
    `The red dashes are the RMS torque, ${brief(rms, 3)} N·m${motor.continuous ? `, and the blue ones the continuous torque, ${brief(motor.continuous, 3)} N·m` : ""}.`,
  ];
  return [html("h3", {}, `Motor: ${cell("motor", row)}`), chart, html("p", { class: "hint" }, words.join(" "))];
}

function showBins() {
  if (!data.bins) return;
  const { rows, labels } = data.bins;
  const most = Math.max(...rows.map(([, , share]) => share));
  const words = ([speed, torque, share]) => [brief(speed), brief(torque), share ? `${brief(100 * share, 3)} %` : "peak"];
  const chart = torqueChart("The bins of the load", labels, rows, (x, y) =>
    rows.map((bin) => {
      const title = svg("title", {}, words(bin).join(", "));
      return svg("circle", { class: "bin", cx: x(bin[0]), cy: y(bin[1]), r: 1.5 + 13 * Math.sqrt(bin[2] / most) }, title);
    }),
  );
  const line = (tag, cells) => html("tr", {}, ...cells.map((text) => html(tag, {}, text)));
  $("bins").append(chart);
  $("bin-table").append(line("th", [...labels, "Share of the time"]), ...rows.map((bin) => line("td", words(bin))));
}
