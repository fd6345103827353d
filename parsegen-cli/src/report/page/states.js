// The states of an LR automaton, a page at a time.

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
  for (const [token, ...productions] of [...(state.conflicts ?? []), ...(state.forks ?? [])]) {
    const first = actions.get(token)?.[0] ?? { kind: "error" };
    const rivals = productions.filter((production) => production !== first.production);
    actions.set(token, [first, ...rivals.map((production) => ({ kind: "reduce", production }))]);
  }
  return actions;
}

const isFork = (id, token) => data.states[id].forks?.some((fork) => fork[0] === token);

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
    html("tr", { class: list.length > 1 && !isFork(id, symbols[0]) ? "bad" : "" },
      html("td", {}, isRule(symbols[0]) ? chip(data.symbols[symbols[0]], "rule") : tokenChips(symbols)),
      html("td", {}, between(list.map(longAction), ", or ")));

  return html("article", { class: "card", id: `state-${id}`, tabindex: -1 },
    html("h3", {}, `State ${id}`, state.conflicts ? html("span", { class: "tag bad" }, "conflict") : [],
      state.forks ? html("span", { class: "tag" }, "fork") : []),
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
        (query === "fork" && data.states[id].forks) ||
        data.states[id].kernel.some((item) => itemText(item).toLowerCase().includes(query));
  showStates([...data.states.keys()].filter(matches), 0);
}
