// Draws the parts of the report that would be too large as HTML. Text from the grammar only ever
// enters the page as text nodes.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const PAGE = 50;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(2)) node.append(child);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const chip = (text, kind = "") => html("span", { class: `chip ${kind}` }, text);
const replace = (id, ...children) => {
  byId(id).replaceChildren();
  fill(byId(id), {}, children);
};

// Lists of numbers come as runs: [first, count, first, count, …].
function expand(runs) {
  const numbers = [];
  for (let i = 0; i < runs.length; i += 2) for (let n = 0; n < runs[i + 1]; n++) numbers.push(runs[i] + n);
  return numbers;
}

// Symbols are numbered tokens first. Token 0, the end of the input, is shown last.
const tokensOf = (set) => expand(data.sets[set]).sort((a, b) => !a - !b);
const isRule = (symbol) => symbol >= data.tokenCount;

function tokenChips(tokens) {
  const chips = () => tokens.map((token) => chip(data.symbols[token]));
  if (tokens.length <= 24) return chips();
  const details = html("details", {}, html("summary", {}, `${tokens.length} tokens`));
  details.addEventListener("toggle", () => fill(details, {}, chips()), { once: true });
  return [details];
}

// ---- Trees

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
  const picture = svg("svg", { class: "tree", role: "img", "aria-label": "parse tree", ...size }, lines, boxes);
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

// ---- States

// A production is [rule, …symbols]. Its items have consecutive numbers.
const items = [];
const firstItems = new Map();
data.productions.forEach(([rule, ...symbols], production) => {
  if (!firstItems.has(rule)) firstItems.set(rule, []);
  firstItems.get(rule).push(items.length);
  for (let dot = 0; dot <= symbols.length; dot++) items.push({ production, rule, dot, next: symbols[dot] });
});

function productionText(production, dot) {
  const [rule, ...words] = data.productions[production].map((symbol) => data.symbols[symbol]);
  if (production >= data.firstStart) words.pop();
  if (dot !== undefined) words.splice(dot, 0, "•");
  return `${rule} → ${words.join(" ") || "ε"}`;
}
const itemText = (id) => (items[id].text ??= productionText(items[id].production, items[id].dot));

function accessingSymbol(state) {
  const { production, dot } = items[data.states[state].kernel[0]];
  return data.productions[production][dot];
}

// For each symbol, what the state does on it. Of several actions, the first wins.
function actionsOf(id) {
  const state = data.states[id];
  const reads = new Set(expand(data.sets[state.reads]));
  const actions = new Map(reads.has(0) ? [[0, [{ kind: "accept" }]]] : []);
  for (const target of expand(state.targets)) {
    const symbol = accessingSymbol(target);
    if (isRule(symbol)) actions.set(symbol, [{ kind: "go to", target }]);
    else if (reads.has(symbol) && !actions.has(symbol)) actions.set(symbol, [{ kind: "shift", target }]);
  }
  for (const [production, set] of state.reductions)
    for (const token of tokensOf(set)) actions.set(token, [{ kind: "reduce", production }]);
  for (const [token, ...productions] of state.conflicts ?? []) {
    const first = actions.get(token)?.[0] ?? { kind: "error" };
    const rivals = productions.filter((production) => production !== first.production);
    actions.set(token, [first, ...rivals.map((production) => ({ kind: "reduce", production }))]);
  }
  return actions;
}

const stateLink = (id, text = id) => html("a", { href: `#state-${id}` }, `${text}`);
const between = (list, joint) => list.flatMap((each, i) => (i ? [joint, each] : [each]));

function longAction({ kind, target, production }) {
  if (target !== undefined) return stateLink(target, `${kind} ${target}`);
  return production === undefined ? kind : `reduce ${productionText(production)}`;
}

function shortAction({ kind, target, production }) {
  if (target !== undefined) return stateLink(target, kind === "shift" ? `s${target}` : target);
  if (production === undefined) return kind.slice(0, 3);
  return html("span", { title: productionText(production) }, `r${production + 1}`);
}

// A table whose rows past the first dozen are made on request.
function foldedTable(entries, toRow, noun) {
  const table = html("table", { class: "mono" }, entries.slice(0, 12).map(toRow));
  if (entries.length <= 12) return table;
  const more = html("button", {}, `${entries.length - 12} more ${noun}`);
  more.onclick = () => {
    fill(table, { tabindex: -1 }, entries.slice(12).map(toRow)).focus({ preventScroll: true });
    more.remove();
  };
  return [table, more];
}

function stateCard(id) {
  const state = data.states[id];
  const actions = actionsOf(id);
  const rules = [...actions.keys()].filter(isRule).sort((a, b) => a - b);
  const closure = state.kernel.map((item, i) => [item, state.lookaheads?.[i]]);
  const seen = new Set();
  for (const [item] of closure) {
    const { next } = items[item];
    if (!isRule(next) || seen.has(next)) continue;
    seen.add(next);
    const set = state.lookaheads?.[state.kernel.length + rules.indexOf(next)];
    for (const first of firstItems.get(next)) closure.push([first, set]);
  }
  const itemRow = ([item, set]) =>
    html("tr", {}, html("td", { class: state.kernel.includes(item) ? "" : "faint" }, itemText(item)),
      html("td", {}, set === undefined ? [] : tokenChips(tokensOf(set))));

  const groups = new Map();
  for (const [symbol, list] of actions) {
    const key = JSON.stringify(list);
    if (!groups.has(key)) groups.set(key, { list, symbols: [] });
    groups.get(key).symbols.push(symbol);
  }
  const rank = ({ list, symbols }) => (list.length > 1 ? 0 : isRule(symbols[0]) ? 2 : 1);
  const actionRow = ({ list, symbols }) =>
    html("tr", { class: list.length > 1 ? "bad" : "" },
      html("td", {}, isRule(symbols[0]) ? chip(data.symbols[symbols[0]], "rule") : tokenChips(symbols)),
      html("td", {}, between(list.map(longAction), ", or ")));

  return html("article", { class: "card", id: `state-${id}`, tabindex: -1 },
    html("h3", {}, `State ${id}`, state.conflicts ? html("span", { class: "tag bad" }, "conflict") : []),
    html("div", { class: "pair" },
      html("div", {}, foldedTable(closure, itemRow, "items")),
      html("div", {}, foldedTable([...groups.values()].sort((a, b) => rank(a) - rank(b)), actionRow, "actions"))));
}

// Shows one page of a list at a time, by calling `draw` with its members.
function pager(name, draw) {
  let [list, start] = [[], 0];
  const show = (members, index) => {
    if (index < 0 || (index > 0 && index >= members.length)) return;
    [list, start] = [members, index - (index % PAGE)];
    const page = list.slice(start, start + PAGE);
    byId(`${name}-count`).textContent = list.length ? `${start + 1}–${start + page.length} of ${list.length}` : "none";
    byId(`${name}-back`).hidden = byId(`${name}-on`).hidden = list.length <= PAGE;
    draw(page);
  };
  byId(`${name}-back`).onclick = () => show(list, start - PAGE);
  byId(`${name}-on`).onclick = () => show(list, start + PAGE);
  return show;
}

const showStates = data.states && pager("states", (page) => replace("states-list", page.map(stateCard)));

function searchStates() {
  const query = byId("states-search").value.trim().toLowerCase().replace("->", "→").replace(/(^| )\.( |$)/, "$1•$2");
  const matches = (id) =>
    /^\d+$/.test(query) ? id === Number(query)
      : (query === "conflict" && data.states[id].conflicts) ||
        data.states[id].kernel.some((item) => itemText(item).toLowerCase().includes(query));
  showStates([...data.states.keys()].filter(matches), 0);
}

// ---- The table

const table = data.grid
  ? { header: data.grid.header, size: data.grid.rows.length, row: (id) => data.grid.rows[id] }
  : {
      header: ["State", ...data.columns.map((symbol) => data.symbols[symbol])],
      size: data.states.length,
      row(id) {
        const actions = actionsOf(id);
        const cell = (list) => list && { text: between(list.map(shortAction), "/"), bad: list.length > 1 };
        return [{ text: stateLink(id) }, ...data.columns.map((symbol) => cell(actions.get(symbol)))];
      },
    };

// A wide table shows only the columns that these rows use.
function drawTable(ids, marked) {
  const rows = ids.map(table.row);
  const isShown = (column) => table.header.length <= 30 || column === marked || rows.some((row) => row[column]);
  const columns = [...table.header.keys()].filter(isShown);
  const cell = (row, column) =>
    html(column ? "td" : "th", { class: column === marked ? "marked" : row[column]?.bad ? "bad" : "" }, row[column]?.text ?? "");
  return html("table", {},
    html("thead", {}, html("tr", {}, columns.map((column) => html("th", { scope: "col" }, table.header[column])))),
    html("tbody", {}, rows.map((row) => html("tr", {}, columns.map((column) => cell(row, column))))));
}

const showRows = pager("table", (page) => replace("table-grid", drawTable(page)));

// ---- The step-through

function startParse() {
  const { words, nodes, steps } = data.parse;
  const tree = drawTree(nodes);
  replace("parse-tree", tree.picture);
  const slider = byId("parse-slider");
  slider.max = steps.length - 1;

  function show(wanted) {
    const index = Math.max(0, Math.min(steps.length - 1, wanted));
    const step = steps[index];
    slider.value = index;
    byId("parse-count").textContent = `step ${index + 1} of ${steps.length}`;
    const stack = [];
    for (const { kept, pushed } of steps.slice(0, index + 1)) stack.splice(kept, Infinity, ...pushed);
    const entry = ([text, kind], i) => chip(text, i >= stack.length - step.handle ? `${kind} marked` : kind);
    replace("parse-stack", stack.map(entry));
    replace("parse-input", words.slice(step.position, step.position + 60).map((word, i) => chip(word, i ? "" : "marked")),
      words.length > step.position + 60 ? "…" : []);
    replace("parse-action", step.action);
    replace("parse-cell", step.cell ? drawTable([step.cell[0]], step.cell[1]) : []);
    const isBorn = (i) => i !== undefined && nodes[i].step <= index;
    nodes.forEach((node, i) => {
      tree.boxes[i].classList.toggle("unborn", !isBorn(i));
      tree.boxes[i].classList.toggle("marked", node.step === index);
      tree.lines[i].classList.toggle("unborn", !isBorn(i) || !isBorn(tree.parent[i]));
    });
    for (const holder of [byId("parse-cell"), byId("parse-tree")]) {
      const [mark, frame] = [holder.querySelector(".marked")?.getBoundingClientRect(), holder.getBoundingClientRect()];
      if (mark && (mark.left < frame.left || mark.right > frame.right)) holder.scrollLeft += mark.left - frame.left - frame.width / 2;
    }
  }

  const moves = { back: (at) => at - 1, on: (at) => at + 1, first: () => 0, last: () => Infinity };
  const move = (name) => show(moves[name](slider.valueAsNumber));
  for (const name in moves) byId(`parse-${name}`).onclick = () => move(name);
  slider.oninput = () => show(slider.valueAsNumber);
  addEventListener("keydown", (event) => {
    const name = { ArrowLeft: "back", ArrowRight: "on", Home: "first", End: "last" }[event.key];
    if (!name || byId("parse").hidden || event.target === slider || event.altKey || event.metaKey) return;
    event.preventDefault();
    move(name);
  });
  show(0);
}

// ---- Finding the way

const sections = [...document.querySelectorAll("main > section")];
const cards = [...document.querySelectorAll(".diagram")];

function searchRules() {
  const query = byId("rules-search").value.trim().toLowerCase();
  for (const card of cards) card.hidden = !card.querySelector("h3").firstChild.textContent.toLowerCase().includes(query);
}

function navigate() {
  const id = location.hash.slice(1);
  const state = /^state-(\d+)$/.exec(id);
  if (state && data.states && !byId(id)) {
    byId("states-search").value = "";
    showStates([...data.states.keys()], Number(state[1]));
  }
  if (byId(id)?.matches(".diagram[hidden]")) {
    byId("rules-search").value = "";
    searchRules();
  }
  const target = byId(id);
  const current = target?.closest("main > section") ?? sections[0];
  for (const section of sections) section.hidden = section !== current;
  for (const link of document.querySelectorAll("nav a"))
    if (link.hash === `#${current.id}`) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  target?.focus({ preventScroll: true });
  if (target && target !== current) target.scrollIntoView();
  else requestAnimationFrame(() => scrollTo(0, 0));
}

byId("theme").onclick = () => {
  const root = document.documentElement.dataset;
  const isDark = root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.theme = isDark ? "light" : "dark";
};
addEventListener("keydown", (event) => {
  const search = document.querySelector("section:not([hidden]) [type=search]");
  if (event.key !== "/" || !search || event.target === search) return;
  event.preventDefault();
  search.focus();
});
addEventListener("hashchange", navigate);
addEventListener("toggle", (event) => drawExamples(event.target), true);

byId("rules-search").oninput = searchRules;
for (const holder of document.querySelectorAll("[data-set]")) fill(holder, {}, tokenChips(tokensOf(holder.dataset.set)));
drawExamples(document);
if (data.states) (byId("states-search").oninput = searchStates)();
showRows([...Array(table.size).keys()], 0);
if (data.parse) startParse();
navigate();
