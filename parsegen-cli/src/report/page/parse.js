// The step-through of a parse.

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
      tree.boxes[i].querySelector(".comment")?.classList.toggle("unborn", node.expanded > index);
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
