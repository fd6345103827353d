// What all parts of the page's script share. The files of this folder are joined into one script.
// Text from the grammar only ever enters the page as text nodes.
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
