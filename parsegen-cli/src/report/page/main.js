// Tabs, links and keys; and starts the rest.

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
