// Parse trees, for the conflicts and the step-through.

// A node is {label, children}, with no children for a token, and stands after its children.
// Returns the picture, and for each node its box and the lines that lead up from it.
function drawTree(nodes, point) {
  const [ROW, GAP] = [44, 10];
  const own = nodes.map((node) => 18 + 7.9 * [...node.label].length);
  const width = [];
  const total = (list) => list.reduce((sum, child) => sum + width[child], 0);
  nodes.forEach((node, i) => (width[i] = Math.max(own[i] + GAP, total(node.children ?? []))));
  const parent = [];
  nodes.forEach((node, i) => node.children?.forEach((child) => (parent[child] = i)));
  const roots = [...nodes.keys()].filter((i) => parent[i] === undefined);

  const [left, depth, x] = [[], [], []];
  const place = (list, start, level) =>
    list.forEach((i) => ([left[i], depth[i], start] = [start, level, start + width[i]]));
  place(roots, GAP, 0);
  for (let i = nodes.length - 1; i >= 0; i--) {
    const children = nodes[i].children ?? [];
    place(children, left[i] + (width[i] - total(children)) / 2, depth[i] + 1);
  }
  nodes.forEach(({ children }, i) => {
    const middle = children?.length ? (x[children[0]] + x[children.at(-1)]) / 2 : left[i] + width[i] / 2;
    x[i] = Math.min(Math.max(middle, left[i] + own[i] / 2), left[i] + width[i] - own[i] / 2);
  });

  // Tokens stand on the bottom row, so that it reads as the input.
  const bottom = nodes.reduce((most, node, i) => Math.max(most, depth[i] + !!node.children), 0);
  const y = (level) => 14 + level * ROW;
  const [lines, boxes] = [[], []];
  nodes.forEach((node, i) => {
    const level = node.children ? depth[i] : bottom;
    lines[i] = svg("g", {});
    if (parent[i] !== undefined) {
      const top = y(depth[i]) - 12;
      lines[i].append(svg("path", { d: `M${x[parent[i]]} ${top - ROW + 24}L${x[i]} ${top}` }));
      lines[i].append(svg("path", { class: "drop", d: `M${x[i]} ${top}V${y(level) - 12}` }));
    }
    const box = { x: x[i] - own[i] / 2, y: y(level) - 12, width: own[i], height: 24, rx: node.children ? 4 : 12 };
    boxes[i] = svg("g", { class: node.children ? "nonterminal" : "terminal" },
      svg("rect", box), svg("text", { x: x[i], y: y(level) + 4.5 }, node.label),
      node.children?.length === 0 ? svg("text", { class: "comment", x: x[i], y: y(level) + 27 }, "ε") : []);
  });
  const size = { width: total(roots) + 2 * GAP, height: y(bottom) + 16 };
  // It shrinks to fit while it stays legible, and scrolls from there on.
  const fit = { viewBox: `0 0 ${size.width} ${size.height}`, style: `min-width: ${0.7 * size.width}px` };
  const picture = svg("svg", { class: "tree", role: "img", "aria-label": "parse tree", ...size, ...fit }, lines, boxes);
  if (point !== undefined) {
    const next = [...nodes.keys()].filter((i) => !nodes[i].children)[point];
    const at = next === undefined ? size.width - GAP : x[next] - own[next] / 2 - GAP / 2;
    picture.append(svg("text", { class: "point", x: at, y: y(bottom) + 7 }, "•"));
  }
  return { picture, boxes, lines, parent };
}

function drawExamples(within) {
  for (const holder of within.querySelectorAll("[data-tree]:empty")) {
    const { nodes, point } = data.trees[holder.dataset.tree];
    if (!holder.closest("details:not([open])")) holder.append(drawTree(nodes, point).picture);
  }
}
