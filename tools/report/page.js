"use strict";
// Every piece of the user's text enters the page through textContent.
const byId = (id) => document.getElementById(id);
const { summary, trace, densities, rows, drawing, roles, samples, events, advice, unstable } = JSON.parse(byId("data").textContent);
const found = summary.communities - summary.isolated;
const colour = (community) => `hsl(${(212 + community * 137.5) % 360} 62% ${[48, 60, 38][community % 3]}%)`;
const number = (value) => value.toLocaleString("en");
const brief = (value) => String(Number(value.toPrecision(3)));
const clip = (text, most) => [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;
// Communities come by falling size. Their ids differ from those ranks after a previous partition.
const nameOf = (rank) => `${rows[rank].id}: ${rows[rank].leading.slice(0, 2).map((name) => clip(name, 30)).join(", ")}`;
const objective = "quality" in summary ? "CPM" : "modularity";

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

/** Writes names beside points, the first ones first, wherever they cover no other name. */
function addNames(svg, points, most) {
  const boxes = [];
  for (const { x, y, name } of points) {
    if (boxes.length === most) return;
    const text = add(svg, "text", { class: "name", y, "text-anchor": "middle" }, clip(name, 18));
    const half = text.getComputedTextLength() / 2, middle = Math.min(Math.max(x, half), 560 - half);
    text.setAttribute("x", middle);
    if (boxes.some((box) => Math.abs(box.middle - middle) < box.half + half + 4 && Math.abs(box.y - y) < 14)) text.remove();
    else boxes.push({ middle, half, y });
  }
}

function showSummary() {
  document.title = byId("title").textContent = `Communities of ${summary.title}`;
  const figures = { modularity: summary.modularity.toFixed(6), communities: number(found), resolution: summary.resolution,
                    nodes: number(summary.graph.nodes), edges: number(summary.graph.edges) };
  const { negatives, bipartite, layers, coupling } = summary.graph;
  const { fixed, min_size, max_size, max_communities } = summary.constraints ?? {};
  const form = [negatives, bipartite && "two-mode", coupling !== undefined && `coupling ${coupling}`].filter(Boolean).join(", ");
  const more = { "isolated nodes": summary.isolated, objective: form, layers, "fixed nodes": fixed, "least size": min_size, "size limit": max_size, "most communities": max_communities };
  for (const [name, value] of Object.entries(more)) if (value) figures[name] = number(value);
  if ("quality" in summary) figures.CPM = summary.quality.toPrecision(6);
  for (const [name, value] of Object.entries(figures)) add(add(byId("figures"), "div", {}, name), "b", {}, value);
  const device = summary.device === "cpu" ? `${summary.threads} CPU thread${summary.threads === 1 ? "" : "s"}` : `GPU ${summary.device}`;
  const again = ["time-limit", "interrupted"].includes(summary.stopped)
    ? "This command follows the same sequence, as far as its time allows:" : "This command gives the same partition:";
  byId("how").textContent = `Method ${summary.method} (${summary.preset}) on ${device}; stopped after ` +
    `${brief(summary.seconds.search)} s: ${summary.rule === "work-bound" ? "at its bound on work" : summary.stopped}. ${summary.command && again}`;
  byId("advice").textContent = advice;
  byId("unstable").textContent = unstable;
  byId("command").textContent = summary.command;
  byId("command").hidden = !summary.command;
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
  byId("trace-title").textContent = `${"quality" in summary ? "CPM" : "Modularity"}${events ? ", less the cost of moves," : ""} against time`;
  const svg = byId("trace"), end = summary.seconds.search;
  const [x, y] = axes(svg, ticks(0, end), ticks(trace[0][1], trace.at(-1)[1]), "seconds");
  const steps = trace.map(([time, quality]) => `H${x(time)}V${y(quality)}`).join("");
  add(svg, "path", { d: `M${x(trace[0][0])},${y(trace[0][1])}${steps}H${x(end)}`, fill: "none", stroke: colour(0), "stroke-width": 2 });
}

function showSizes() {
  const svg = byId("sizes"), shown = rows.slice(0, 200);
  const label = shown.length < found ? `the ${shown.length} largest communities` : "communities, by falling size";
  const [x, y] = axes(svg, ticks(0, shown.length, true), ticks(0, rows[0].size, true), label);
  shown.forEach(({ size }, index) => {
    const bar = add(svg, "rect", { x: x(index), y: y(size), width: 0.88 * (x(1) - x(0)), height: y(0) - y(size), fill: colour(index) });
    add(bar, "title", {}, `${nameOf(index)} (${number(size)} nodes)`);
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
      add(square, "title", {}, `${rows[row].id} to ${rows[column].id}: ${brief(value)}`);
      if (cell > 50) add(svg, "text", { x: left + cell / 2, y: top + cell / 2 + 4, "text-anchor": "middle", style: depth > 0.6 ? "fill:#fff" : "" }, brief(value));
    });
    if (row % Math.ceil(densities.length / 20) !== 0) return;
    add(svg, "text", { x: 38, y: 30 + (row + 0.5) * cell, "text-anchor": "end" }, rows[row].id);
    add(svg, "text", { x: 44 + (row + 0.5) * cell, y: 19, "text-anchor": "middle" }, rows[row].id);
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
    : `The ${nodes.length} largest communities, each with its three strongest ties. Area is the number of nodes, and a name is the leading node.`;
  if (summary.graph.negatives) byId("drawing-note").textContent += " Only positive edges are drawn.";
  layOut(nodes, links);
  const heaviest = Math.max(...links.map((link) => link[2])), largest = Math.max(...nodes.map((node) => node.size));
  for (const [from, to, weight] of links) {
    add(svg, "line", { x1: nodes[from].x, y1: nodes[from].y, x2: nodes[to].x, y2: nodes[to].y, stroke: "#8792a3", "stroke-opacity": 0.45,
                       "stroke-width": 0.4 + (whole ? 0.6 : 4) * Math.sqrt(weight / heaviest) });
  }
  for (const node of nodes) {
    node.radius = 2 + Math.min(17, 150 / Math.sqrt(nodes.length)) * Math.sqrt(node.size / largest);
    add(add(svg, "circle", { cx: node.x, cy: node.y, r: node.radius, fill: colour(node.community), stroke: "#fff" }), "title", {}, node.name ?? nameOf(node.community));
  }
  const bySize = [...nodes].sort((a, b) => b.size - a.size);
  const leaders = bySize.filter((node) => bySize.find(({ community }) => community === node.community) === node);
  const label = (node) => ({ x: node.x, y: Math.max(node.y - node.radius - 3, 11), name: node.name ?? rows[node.community].leading[0] });
  addNames(svg, [...new Set([...leaders, ...bySize])].map(label), 16);
}

function showRoles() {
  const svg = byId("roles"), heights = roles.map((point) => point[1]);
  svg.parentNode.hidden = false;
  byId("roles-note").textContent = "Height is the z-score of a node's weight within its community. Hubs lie above the dashed line, and connectors to the right." +
    (roles.length < summary.graph.nodes ? " The greatest hubs and a sample of the rest are drawn." : "");
  const [x, y] = axes(svg, ticks(0, 1), ticks(Math.min(...heights), Math.max(3, ...heights)), "participation");
  add(svg, "line", { x1: x(0), x2: x(1), y1: y(2.5), y2: y(2.5), stroke: "#566070", "stroke-dasharray": "4 4" });
  for (const [participation, z, community, name] of roles) {
    add(add(svg, "circle", { cx: x(participation), cy: y(z), r: 3, fill: colour(community), opacity: 0.7 }), "title", {}, name);
  }
  addNames(svg, roles.slice(0, 12).map(([participation, z, , name]) => ({ x: x(participation), y: Math.max(y(z) - 6, 11), name })), 8);
}

function showNull() {
  const svg = byId("null"), { observed, mean, z, p } = summary.significance;
  svg.parentNode.hidden = false;
  byId("null-note").textContent = `One brief search gives this graph ${brief(observed)}, and ${number(samples.length)} rewired ones ` +
    `${brief(mean)} on average: ${z === null ? "" : `z = ${brief(z)}, `}p = ${brief(p)}. ` +
    "A low p says only that the graph is not random: any spatial or nearest-neighbour graph has one, with clusters or without.";
  const xTicks = ticks(samples.reduce((a, b) => Math.min(a, b), observed), samples.reduce((a, b) => Math.max(a, b), observed));
  const counts = Array(60).fill(0), width = (xTicks.at(-1) - xTicks[0]) / counts.length;
  for (const value of samples) counts[Math.min(Math.max(Math.floor((value - xTicks[0]) / width), 0), counts.length - 1)]++;
  const [x, y] = axes(svg, xTicks, ticks(0, Math.max(...counts), true), objective);
  counts.forEach((count, bin) => {
    if (count) add(svg, "rect", { x: x(xTicks[0] + bin * width), y: y(count), width: 7, height: y(0) - y(count), fill: "#8792a3" });
  });
  add(svg, "line", { x1: x(observed), x2: x(observed), y1: 28, y2: y(0), stroke: colour(0), "stroke-width": 3 });
  addNames(svg, [{ x: x(observed), y: 23, name: "this graph" }], 1);
}

function showChanges() {
  const list = byId("changes"), { added, removed, moved } = summary.changes, ranks = new Map(rows.map(({ id }, rank) => [id, rank]));
  const named = (id) => ranks.has(id) ? nameOf(ranks.get(id)) : String(id);
  list.parentNode.hidden = false;
  byId("changes-note").textContent = `Nodes added: ${number(added)}. Removed: ${number(removed)}. With another id: ${number(moved)}. ` +
    "A part of a split has a fifth of the old community, and one that merged brings most of its nodes.";
  for (const [kind, link] of [["born"], ["ended", "into"], ["split", "into"], ["merged", "from"]]) {
    const all = events[kind].sort((a, b) => b[1] - a[1]), shown = all.slice(0, 20);
    add(list, "dt", {}, `${kind}: ${number(summary.changes[kind] ?? all.length)}${shown.length < all.length ? `, of which the ${shown.length} largest are` : ""}`);
    for (const [id, size, others] of shown) {
      const line = add(list, "dd");
      add(line, "bdi", {}, link === "into" ? id : named(id));
      line.append(` (${number(size)} ${size === 1 ? "node" : "nodes"})${others.length ? ` ${link} ` : ""}`);
      for (const other of others) add(line, "span", {}, link === "into" ? named(other) : other);
    }
  }
}

function showTable() {
  const rated = "confidence" in rows[0];
  for (const heading of document.querySelectorAll(".certainty")) heading.hidden = !rated;
  byId("table-note").textContent = "Conductance is the part of a community's weight that leaves it." +
    (rated ? " Confidence is how consistently near-best partitions keep a node with its community; it cannot show that the community is real, since noise has firm optima too." : "") +
    (summary.stability ? " Stability is how well a community is found again without a fifth of the nodes; it cannot show that the resolution is right." : "") +
    (summary.isolated ? ` The ${number(summary.isolated)} isolated nodes are left out here and in the figures.` : "") +
    (rows.length < found ? ` The ${number(rows.length)} largest communities are listed.` : "");
  byId("stability-title").hidden = !summary.stability;
  const lines = rows.map(({ id, size, conductance, stability, confidence, leading, uncertain }, index) => {
    const line = add(byId("rows"), "tr");
    add(line, "td", { style: `border-left-color:${colour(index)}` }, id);
    const doubtful = uncertain.map(([name, value]) => `${name} (${value.toFixed(2)})`);
    for (const texts of [[number(size)], [conductance.toFixed(3)], ...summary.stability ? [[stability?.toFixed(2) ?? ""]] : [], leading, ...rated ? [[confidence.toFixed(2)], doubtful] : []]) {
      const cell = add(line, "td");
      for (const text of texts) add(cell, "span", {}, text);
    }
    return { line, id, names: [...leading, ...uncertain.map(([name]) => name)].join("\n").toLowerCase() };
  });
  byId("search").addEventListener("input", ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    lines.forEach(({ line, id, names }) => { line.hidden = !names.includes(wanted) && wanted !== String(id); });
  });
}

showSummary();
showDrawing();
showDensities();
showTrace();
showSizes();
if (roles.length) showRoles();
if (samples?.length) showNull();
if (events) showChanges();
showTable();
