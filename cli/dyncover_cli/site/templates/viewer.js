"use strict";
// Labels come from users' files, so they only ever become text nodes.
const { labels, frames } = JSON.parse(document.getElementById("run").textContent);
const WIDTH = 560, ROW = 104, MOST_HUBS = 8;
const byId = (id) => document.getElementById(id);
const short = (text) => (text.length > 9 ? text.slice(0, 8) + "…" : text);

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function emptied(id) {
  byId(id).replaceChildren();
  return byId(id);
}

function stateAt(index) {
  const nodes = new Map(), edges = new Map();
  for (const frame of frames.slice(0, index + 1)) {
    for (const [id, node] of frame.nodes) nodes.set(id, node);
    for (const [ends, marks] of frame.edges) {
      const key = [...ends].sort().join();
      if (marks) edges.set(key, { ends, marks });
      else edges.delete(key);
    }
  }
  return { nodes, edges: [...edges.values()] };
}

// The busiest nodes stand alone. The others are grouped by level, state, hubs and marks.
function groupsOf({ nodes, edges }, changed) {
  const around = new Map([...nodes.keys()].map((id) => [id, []]));
  for (const edge of edges) for (const id of edge.ends) around.get(id).push(edge);
  const present = [...nodes.keys()].filter((id) => around.get(id).length || changed.has(id));
  const busiest = [...present].sort((a, b) => around.get(b).length - around.get(a).length);
  const few = present.length <= MOST_HUBS;
  const hubs = new Set(busiest.slice(0, MOST_HUBS).filter((id) => few || around.get(id).length > 3));
  const groups = new Map(), groupOf = new Map();
  for (const id of present) {
    const { level, state } = nodes.get(id);
    const ties = around.get(id).flatMap(({ ends, marks }) =>
      ends.flatMap((end, i) => (hubs.has(end) ? [`${end}:${marks[i] || 0}`] : [])));
    const key = hubs.has(id) ? id : [level, state, hubs.size > 3 ? "" : ties.sort()].join();
    if (!groups.has(key)) groups.set(key, { level, state, hub: hubs.has(id), members: [] });
    groups.get(key).members.push(id);
    groupOf.set(id, groups.get(key));
  }
  return { groups: [...groups.values()], groupOf };
}

function drawLevels(state, { groups, groupOf }, changed) {
  const svg = emptied("levels");
  const levels = [...new Set(groups.map((group) => group.level))].sort((a, b) => b - a);
  let top = 0;
  for (const level of levels) {
    const start = top;
    for (const hub of [true, false]) {
      const row = groups.filter((group) => group.level === level && group.hub === hub);
      row.forEach((group, i) => {
        group.x = 60 + ((WIDTH - 60) * (i + 0.5)) / row.length;
        group.y = top + ROW / 2 - (hub && row.length > 2 && i % 2 ? 22 : 0);
      });
      if (row.length) top += ROW;
    }
    add(svg, "rect", { class: "band", x: 0, y: start, width: WIDTH, height: top - start });
    add(svg, "text", { class: "axis", x: 32, y: start + 16 }, `level ${level}`);
  }
  svg.setAttribute("viewBox", `0 0 ${WIDTH} ${top || 1}`);
  drawEdges(svg, state.edges, groupOf);
  for (const { x, y, hub, members, state: name } of groups) {
    const look = { class: members.some((id) => changed.has(id)) ? "plain changed" : "plain" };
    if (hub) add(svg, "circle", { ...look, cx: x, cy: y, r: 27 });
    else add(svg, "rect", { ...look, x: x - 38, y: y - 20, width: 76, height: 40, rx: 6 });
    const title = members.length > 1 ? `${members.length} nodes` : short(labels[members[0]]);
    add(svg, "text", { x, y: y - (name ? 7 : 0), "font-weight": 600 }, title);
    add(svg, "text", { x, y: y + 8, "font-size": 9 }, name);
  }
}

function drawEdges(svg, edges, groupOf) {
  const lines = new Map();
  for (const { ends, marks } of edges) {
    for (let i = 1; i < ends.length; i++) {
      const pair = [0, i].map((k) => ({ group: groupOf.get(ends[k]), mark: marks[k] }));
      pair.sort((a, b) => a.group.members[0] - b.group.members[0]);
      if (pair[0].group === pair[1].group) continue;
      const key = pair.map((end) => end.group.members[0]).join();
      if (!lines.has(key)) lines.set(key, pair.map(({ group }) => ({ group, up: 0, down: 0 })));
      pair.forEach(({ mark }, k) => mark && lines.get(key)[k][mark > 0 ? "up" : "down"]++);
    }
  }
  for (const [a, b] of lines.values()) {
    add(svg, "path", { class: "edge", d: `M${a.group.x},${a.group.y} L${b.group.x},${b.group.y}` });
    for (const [near, far] of [[a, b], [b, a]]) {
      const count = near.up || near.down;
      const dx = far.group.x - near.group.x, dy = far.group.y - near.group.y;
      const share = 50 / Math.hypot(dx, dy);
      const place = { x: near.group.x + dx * share, y: near.group.y + dy * share };
      if (count) add(svg, "text", place, (near.up ? "▲" : "▼") + (count > 1 ? count : ""));
    }
  }
}

function drawWeights({ nodes }, { groups }) {
  const svg = emptied("weights"), hubs = groups.filter((group) => group.hub);
  const at = (share) => 70 + 340 * Math.max(0, Math.min(share, 1.15));
  svg.setAttribute("viewBox", `0 0 ${WIDTH} ${34 + 28 * hubs.length}`);
  hubs.forEach(({ members: [id] }, row) => {
    const { fill, weight, limits } = nodes.get(id), y = 44 + 28 * row;
    add(svg, "text", { x: 32, y }, short(labels[id]));
    add(svg, "rect", { class: fill > 1 ? "refuted" : "bounded", x: 70, y: y - 8, width: at(fill) - 70, height: 16 });
    add(svg, "text", { x: 510, y }, weight.length > 14 ? weight.slice(0, 13) + "…" : weight);
    for (const [name, share] of limits) {
      add(svg, "path", { class: "edge", d: `M${at(share)},${y - 13} v26` });
      if (!row) add(svg, "text", { class: "axis", x: at(share), y: 20 }, name);
    }
  });
}

function describe(frame) {
  const last = frames[frames.length - 1].update;
  const place = `Update ${frame.update} of ${last}, step ${frame.step}`;
  byId("step-place").textContent = frame.where ? `${place} · ${frame.where}` : place;
  byId("step-text").textContent = frame.text;
  byId("step-stack").textContent = frame.stack.join(" › ");
  const failures = emptied("failures"), changes = emptied("changes");
  frame.violations.forEach(({ key, says, values }, index) => {
    const box = add(failures, "div", { class: "failure" });
    add(add(box, "b"), "code", {}, key);
    add(box, "p", {}, says);
    if (!index) add(box, "p", { class: "soft" }, values.map((pair) => pair.join("\u00a0=\u00a0")).join(", "));
  });
  for (const [id, field, before, after] of frame.changes.slice(0, 14)) {
    const row = add(changes, "tr");
    for (const text of [`node ${labels[id]}`, field, before === null ? after : `${before} → ${after}`]) add(row, "td", {}, text);
  }
}

let current = 0;
function show(index) {
  current = byId("position").value = Math.max(0, Math.min(index, frames.length - 1));
  const frame = frames[current], state = stateAt(current);
  const changed = new Set(frame.changes.map(([id]) => id)), layout = groupsOf(state, changed);
  drawLevels(state, layout, changed);
  drawWeights(state, layout);
  describe(frame);
}

const KEYS = {
  ArrowLeft: () => current - 1,
  ArrowRight: () => current + 1,
  "[": () => frames.findLastIndex((frame, i) => i < current && frame.step === 1),
  "]": () => frames.findIndex((frame, i) => i === frames.length - 1 || (i > current && frame.step === 1)),
  Home: () => 0,
  End: () => frames.length - 1,
};

if (frames.length) {
  byId("position").max = frames.length - 1;
  byId("position").addEventListener("input", (event) => show(Number(event.target.value)));
  for (const button of document.querySelectorAll("button[data-key]")) {
    button.addEventListener("click", () => show(KEYS[button.dataset.key]()));
  }
  document.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(KEYS[event.key]());
  });
  show(frames.findLastIndex((frame) => frame.violations.length));
} else {
  byId("step-text").textContent = "This run has no updates.";
}
