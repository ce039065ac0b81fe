"use strict";
// Every piece of the user's text enters the page through textContent.
const byId = (id) => document.getElementById(id);
const { summary, trace, densities, rows, drawing } = JSON.parse(byId("data").textContent);
const colour = (community) => `hsl(${(212 + community * 137.5) % 360} 62% ${[48, 60, 38][community % 3]}%)`;
const number = (value) => value.toLocaleString("en");
const brief = (value) => String(Number(value.toPrecision(3)));

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function showSummary() {
  document.title = byId("title").textContent = `Communities of ${summary.title}`;
  const figures = { modularity: summary.modularity.toFixed(6), communities: number(summary.communities),
                    nodes: number(summary.graph.nodes), edges: number(summary.graph.edges) };
  const { negatives, bipartite, layers, coupling } = summary.graph;
  const { fixed, max_size, max_communities } = summary.constraints ?? {};
  const form = [negatives, bipartite && "two-mode", coupling !== undefined && `coupling ${coupling}`].filter(Boolean).join(", ");
  const more = { objective: form, layers, "fixed nodes": fixed, "size limit": max_size, "most communities": max_communities };
  for (const [name, value] of Object.entries(more)) if (value) figures[name] = number(value);
  if ("quality" in summary) figures.CPM = summary.quality.toPrecision(6);
  for (const [name, value] of Object.entries(figures)) add(add(byId("figures"), "div", {}, name), "b", {}, value);
  const device = summary.device === "cpu" ? `${summary.threads} CPU thread${summary.threads === 1 ? "" : "s"}` : `GPU ${summary.device}`;
  const again = ["time-limit", "interrupted"].includes(summary.stopped)
    ? "This command follows the same sequence, as far as its time allows:" : "This command gives the same partition:";
  byId("how").textContent = `Method ${summary.method} (${summary.preset}) on ${device}; stopped after ` +
    `${brief(summary.seconds.search)} s: ${summary.stopped}. ${again}`;
  byId("command").textContent = summary.command;
}

/** Round values that cover a range. */
function ticks(low, high, whole) {
  const rough = (high - low || Math.abs(high) / 10 || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(power * [1, 2, 5, 10].find((factor) => power * factor >= rough), whole ? 1 : 1e-9);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return Array.from({ length: count + 1 }, (_, index) => Number(((first + index) * step).toPrecision(10)));
}

/** Draws axes, and returns the two scales. */
function axes(svg, xTicks, yTicks, label) {
  const scale = (values, from, to) => (value) => from + (to - from) * (value - values[0]) / (values.at(-1) - values[0]);
  const x = scale(xTicks, 66, 540), y = scale(yTicks, 218, 12);
  for (const tick of yTicks) {
    add(svg, "line", { x1: 66, x2: 540, y1: y(tick), y2: y(tick), stroke: "#e2e6ec" });
    add(svg, "text", { x: 58, y: y(tick) + 4, "text-anchor": "end" }, tick);
  }
  for (const tick of xTicks) add(svg, "text", { x: x(tick), y: 235, "text-anchor": "middle" }, tick);
  add(svg, "text", { x: 303, y: 254, "text-anchor": "middle" }, label);
  return [x, y];
}

function showTrace() {
  byId("trace-title").textContent = `${"quality" in summary ? "CPM" : "Modularity"} against time`;
  const svg = byId("trace"), end = summary.seconds.search;
  const [x, y] = axes(svg, ticks(0, end), ticks(trace[0][1], trace.at(-1)[1]), "seconds");
  const steps = trace.map(([time, quality]) => `H${x(time)}V${y(quality)}`).join("");
  add(svg, "path", { d: `M${x(trace[0][0])},${y(trace[0][1])}${steps}H${x(end)}`, fill: "none", stroke: colour(0), "stroke-width": 2 });
}

function showSizes() {
  const svg = byId("sizes"), shown = rows.slice(0, 200);
  const label = shown.length < summary.communities ? `the ${shown.length} largest communities` : "community";
  const [x, y] = axes(svg, ticks(0, shown.length, true), ticks(0, rows[0].size, true), label);
  shown.forEach(({ size }, index) => {
    const bar = add(svg, "rect", { x: x(index), y: y(size), width: 0.88 * (x(1) - x(0)), height: y(0) - y(size), fill: colour(index) });
    add(bar, "title", {}, `community ${index}: ${number(size)} nodes`);
  });
}

function showDensities() {
  const svg = byId("densities"), cell = 470 / densities.length, positive = densities.flat().map(Math.abs).filter((value) => value > 0);
  const low = Math.min(...positive), high = Math.max(...positive);
  byId("densities-note").textContent = `Weight for each pair of nodes, among the ${densities.length} largest communities.` +
    (positive.length ? ` Shading is logarithmic, from ${brief(low)} to ${brief(high)}.` : "") +
    (summary.graph.negatives ? " Red is negative." : "");
  densities.forEach((values, row) => {
    values.forEach((value, column) => {
      const depth = value === 0 ? 0 : 0.08 + 0.92 * (high > low ? Math.log(Math.abs(value) / low) / Math.log(high / low) : 1);
      const [left, top] = [44 + column * cell, 26 + row * cell];
      const square = add(svg, "rect", { x: left, y: top, width: cell, height: cell, fill: `hsl(${value < 0 ? 4 : 212} 70% ${99 - 72 * depth}%)` });
      add(square, "title", {}, `${row} to ${column}: ${brief(value)}`);
      if (cell > 50) add(svg, "text", { x: left + cell / 2, y: top + cell / 2 + 4, "text-anchor": "middle", style: depth > 0.6 ? "fill:#fff" : "" }, brief(value));
    });
    if (row % Math.ceil(densities.length / 20) !== 0) return;
    add(svg, "text", { x: 38, y: 30 + (row + 0.5) * cell, "text-anchor": "end" }, row);
    add(svg, "text", { x: 44 + (row + 0.5) * cell, y: 19, "text-anchor": "middle" }, row);
  });
}

/** Fruchterman and Reingold's forces, from a start that keeps communities together. */
function layOut(nodes, links) {
  nodes.forEach((node, index) => {
    const radius = 3 * Math.sqrt(node.community + 1), angle = 2.4 * node.community;
    node.x = radius * Math.cos(angle) + Math.cos(index);
    node.y = radius * Math.sin(angle) + Math.sin(1.7 * index);
  });
  for (let step = 300; step > 0; step--) {
    for (const node of nodes) {
      [node.dx, node.dy] = [-0.6 * node.x, -0.6 * node.y];
      for (const other of nodes) {
        const dx = node.x - other.x, dy = node.y - other.y, push = 1 / (dx * dx + dy * dy + 1e-3);
        node.dx += dx * push;
        node.dy += dy * push;
      }
    }
    for (const [from, to] of links) {
      const a = nodes[from], b = nodes[to], pull = (a.community === b.community ? 1.6 : 0.5) * nodes.length / links.length;
      const dx = (b.x - a.x) * pull, dy = (b.y - a.y) * pull;
      [a.dx, a.dy, b.dx, b.dy] = [a.dx + dx, a.dy + dy, b.dx - dx, b.dy - dy];
    }
    for (const node of nodes) {
      const share = Math.min(0.2, step / 300 / (Math.hypot(node.dx, node.dy) + 1e-9));
      node.x += node.dx * share;
      node.y += node.dy * share;
    }
  }
  for (const [axis, extent] of [["x", 560], ["y", 520]]) {
    const values = nodes.map((node) => node[axis]), low = Math.min(...values), range = Math.max(...values) - low || 1;
    for (const node of nodes) node[axis] = 26 + (extent - 52) * (node[axis] - low) / range;
  }
}

function showDrawing() {
  const { whole, nodes } = drawing, svg = byId("drawing");
  const strongest = (node) => drawing.links.filter((link) => link[0] === node || link[1] === node).sort((a, b) => b[2] - a[2]).slice(0, 3);
  const links = whole ? drawing.links : [...new Set(nodes.flatMap((_, node) => strongest(node)))];
  byId("drawing-title").textContent = whole ? "The graph" : "The graph of communities";
  byId("drawing-note").textContent = whole ? "Colour is community, and area is degree. Point at a node for its name."
    : `The ${nodes.length} largest communities, each with its three strongest ties. Area is the number of nodes.`;
  if (summary.graph.negatives) byId("drawing-note").textContent += " Only positive edges are drawn.";
  layOut(nodes, links);
  const heaviest = Math.max(...links.map((link) => link[2])), largest = Math.max(...nodes.map((node) => node.size));
  for (const [from, to, weight] of links) {
    add(svg, "line", { x1: nodes[from].x, y1: nodes[from].y, x2: nodes[to].x, y2: nodes[to].y, stroke: "#8792a3", "stroke-opacity": 0.45,
                       "stroke-width": 0.4 + (whole ? 0.6 : 4) * Math.sqrt(weight / heaviest) });
  }
  for (const node of nodes) {
    node.radius = 2 + Math.min(17, 150 / Math.sqrt(nodes.length)) * Math.sqrt(node.size / largest);
    add(add(svg, "circle", { cx: node.x, cy: node.y, r: node.radius, fill: colour(node.community), stroke: "#fff" }), "title", {}, node.name);
  }
  for (const node of nodes.filter(({ radius, name }) => radius >= 7.5 && name.length <= 2)) {
    add(svg, "text", { x: node.x, y: node.y + 3.5, "text-anchor": "middle", style: "fill:#fff;font-size:10px;pointer-events:none" }, node.name);
  }
}

function showTable() {
  byId("table-note").textContent = "Confidence is how consistently near-best partitions keep a node with its community." +
    (rows.length < summary.communities ? ` The ${number(rows.length)} largest communities are listed.` : "");
  const lines = rows.map(({ size, confidence, leading, uncertain }, index) => {
    const line = add(byId("rows"), "tr");
    add(line, "td", { style: `border-left-color:${colour(index)}` }, index);
    const doubtful = uncertain.map(([name, value]) => `${name} (${value.toFixed(2)})`);
    for (const text of [number(size), confidence.toFixed(2), leading.join("; "), doubtful.join("; ")]) add(line, "td", {}, text);
    return { line, names: [...leading, ...uncertain.map(([name]) => name)].join("\n").toLowerCase() };
  });
  byId("search").addEventListener("input", ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    lines.forEach(({ line, names }, index) => { line.hidden = !names.includes(wanted) && wanted !== String(index); });
  });
}

showSummary();
showDrawing();
showDensities();
showTrace();
showSizes();
showTable();
