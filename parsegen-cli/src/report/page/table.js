// The table. An LR table's rows are worked out from the states.

const table = data.grid
  ? { header: data.grid.header, size: data.grid.rows.length, row: (id) => data.grid.rows[id] }
  : {
      header: ["State", ...data.columns.map((symbol) => data.symbols[symbol])],
      size: data.states.length,
      row(id) {
        const actions = actionsOf(id);
        const cell = (list, forks) => list && { text: between(list.map(shortAction), forks ? "|" : "/"), bad: list.length > 1 && !forks };
        return [{ text: stateLink(id) }, ...data.columns.map((symbol) => cell(actions.get(symbol), isFork(id, symbol)))];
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
