// The stepper page: draws one step of the recording at a time. Text from the program only ever becomes text nodes.
"use strict";

const byId = id => document.getElementById(id);
const recording = JSON.parse(byId("recording").textContent);
const { steps, parts, predicates } = recording;
const lastStep = steps.length - 1;
const POINTERS = ["REF", "STR", "LIS", "NUM"];
/** Arrows are drawn in tenths of a rem. */
const ROW = 16;
let shown = 0;

function element(name, classes, ...children) {
  const made = document.createElement(name);
  made.className = classes;
  made.append(...children.filter(child => child !== null && child !== undefined));
  return made;
}

function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => made.setAttribute(key, value));
  made.append(...children);
  return made;
}

const span = (classes, ...children) => element("span", classes, ...children);
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const changedUnless = isSame => (isSame ? "" : " changed");
const target = cell => (cell && POINTERS.includes(cell[0]) ? Number(cell[1]) : null);

// The states

/** The whole state after each step. A step without one changed nothing. */
function replay() {
  const lists = ["registers", "environments", "choices", "trail", "calls", "others"];
  let state = { heap: [], H: 0, S: null, E: null, CP: null, ...Object.fromEntries(lists.map(name => [name, []])) };
  return steps.map(step => {
    if (step.state) {
      const isUntouched = step.state.heap.length === 0 && step.state.H === state.H;
      const heap = isUntouched ? state.heap : state.heap.slice(0, step.state.H);
      step.state.heap.forEach(([address, cell]) => (heap[address] = cell));
      state = { ...step.state, heap };
      lists.forEach(name => (state[name] = state[name].map(number => parts[number])));
    }
    return state;
  });
}

const states = replay();

/** The heap cells that were made for the query and that the program never sees. */
function unseenCells() {
  const unseen = new Set(states[0].heap.keys());
  steps.forEach((step, index) => {
    if (!step.state) return;
    const { heap, registers } = states[index];
    const written = index === 0 ? [] : step.state.heap;
    written.forEach(([address]) => unseen.delete(address));
    const pending = [...registers.map(held => held.cell), ...written.map(([, cell]) => cell)];
    while (pending.length > 0) {
      const cell = pending.pop();
      const start = target(cell);
      if (start === null || !heap[start]) continue;
      const size = { REF: 1, STR: 1 + Number(heap[start][1].split("/").pop()) }[cell[0]] ?? 2;
      for (let address = start; address < start + size; address++) {
        if (unseen.delete(address)) pending.push(heap[address]);
      }
    }
  });
  return unseen;
}

const unseen = unseenCells();

// The panels

function cellBox(cell, address) {
  if (!cell || cell[0] === "---") return span("cell blank");
  const [tag, content] = cell;
  const box = span(`cell ${tag}`, span("tag", tag), span("content", tag === "REF" && target(cell) === address ? `${content} ○` : content));
  box.title = content;
  if (target(cell) !== null) box.dataset.target = content;
  return box;
}

function heldRow(held, before) {
  // A1 may be called X1 in the next instruction.
  const earlier = before?.find(other => other.name.replace("A", "X") === held.name.replace("A", "X") && same(other.cell, held.cell));
  const isSame = !held.cell || earlier;
  const isPlain = held.cell?.[0] === "CON";
  const text = span(held.cell ? "text" : "text faint", held.text ?? "not in use");
  text.title = text.textContent;
  return element("div", "held" + changedUnless(isSame), span("name", held.name), cellBox(held.cell), isPlain ? null : text);
}

function drawRegisters(state, before) {
  byId("registers").replaceChildren(...state.registers.map(held => heldRow(held, before.registers)));
  const pointers = ({ H, S, E, CP, choices }) => [
    ["H", H],
    ["S", S && `${S.next} ${S.writing ? "write" : "read"}`],
    ["E", E && `E${E}`],
    ["B", choices[0] && `B${choices[0].number}`],
    ["CP", CP],
  ];
  const old = pointers(before);
  const rows = pointers(state).map(([name, value], index) => {
    const classes = "held" + (name === "CP" ? " wide" : "") + changedUnless(value === old[index][1]);
    return element("div", classes, span("name", name), span(value ? "text" : "text faint", String(value || "–")));
  });
  byId("pointers").replaceChildren(...rows);
  const call = ([depth, goal]) => Object.assign(element("div", "call", span("faint", `${depth} `), goal), { title: goal });
  byId("calls").replaceChildren(...state.calls.map(call));
  byId("others-panel").hidden = state.others.length === 0;
  const other = (part, index) => [element("h2", "", part[0]), element("pre", changedUnless(same(part, before.others[index])), part[1])];
  byId("others").replaceChildren(...state.others.flatMap(other));
}

/** An arrow from one row to another, which swings wider the further it goes. */
function arrow(from, to, tag, isNew) {
  const [start, end] = [(from + 0.5) * ROW + 2, (to + 0.5) * ROW - 2];
  const reach = Math.min(52, 8 + 11 * Math.sqrt(Math.abs(to - from)));
  return shape(
    "g",
    { class: tag + (isNew ? " new" : "") },
    shape("circle", { cx: 0, cy: start, r: 1.8 }),
    shape("path", { d: `M0 ${start} C${reach} ${start} ${reach} ${end} 6 ${end}` }),
    shape("polygon", { points: `1,${end} 7,${end - 2.8} 7,${end + 2.8}` }),
  );
}

function drawHeap(state, before) {
  const pointing = new Map();
  const point = (address, name) => pointing.set(address, [...(pointing.get(address) ?? []), name]);
  const slots = state.environments.find(frame => frame.number === state.E)?.slots ?? [];
  if (state.S) point(state.S.next, "S");
  point(state.H, "H");
  if (state.choices[0]) point(state.choices[0].heap, "HB");
  [...state.registers, ...slots].forEach(held => point(target(held.cell), held.name));

  const rows = [];
  const rowOf = new Map();
  const isChanged = address => address < state.H && !same(state.heap[address], before.heap[address]);
  const addresses = [...state.heap.keys()].filter(address => state.heap[address] && !unseen.has(address));
  for (const address of [...addresses, state.H]) {
    if (rows.length > 0 && !rowOf.has(address - 1)) {
      rows.push(Object.assign(element("div", "row gap", "⋮"), { title: "Cells that only the query uses" }));
    }
    const names = pointing.has(address) ? pointing.get(address).join(" ") + " →" : "";
    const classes = "row" + changedUnless(!isChanged(address)) + (address === state.choices[0]?.heap ? " older" : "");
    const box = address < state.H ? cellBox(state.heap[address], address) : null;
    const row = element("div", classes, Object.assign(span("pointing", names), { title: names }), span("address", String(address)), box);
    row.id = `cell-${address}`;
    rowOf.set(address, rows.push(row) - 1);
  }
  const leadsAway = address => target(state.heap[address]) !== address && rowOf.has(target(state.heap[address]));
  const arrows = addresses.filter(leadsAway).map(address => {
    const cell = state.heap[address];
    return arrow(rowOf.get(address), rowOf.get(target(cell)), cell[0], isChanged(address));
  });
  const canvas = shape("svg", { viewBox: `0 0 40 ${rows.length * ROW}`, "aria-hidden": true }, ...arrows);
  byId("heap").replaceChildren(...rows, canvas);
  reveal(rows.findLast(row => row.classList.contains("changed")) ?? rows[rowOf.get(state.S?.next)]);
}

/** Environments or choice points. Only the newest are recorded. */
function drawCards(id, letter, cards, before, fields) {
  const made = cards.map(card => {
    const earlier = before.find(other => other.number === card.number && other.owner === card.owner);
    const heading = element("header", changedUnless(earlier), element("b", "", letter + card.number), span("", card.owner));
    const details = element("div", "fields" + changedUnless(earlier && fields(earlier) === fields(card)), fields(card));
    const classes = "card" + (earlier ? "" : " new") + (card.active === false ? " kept" : "");
    return element("div", classes, heading, details, ...card.slots.map(held => heldRow(held, earlier?.slots)));
  });
  const older = cards.length > 0 ? cards.at(-1).number - 1 : 0;
  byId(id).replaceChildren(...made, ...(older > 0 ? [element("div", "call faint", `and ${older} older`)] : []));
}

function drawStack(state, before) {
  const joined = (...fields) => fields.filter(Boolean).join(" · ");
  drawCards("environments", "E", state.environments, before.environments, frame =>
    joined(`CP ${frame.continuation ?? "–"}`, frame.previous && `CE E${frame.previous}`, !frame.active && "protected"));
  drawCards("choices", "B", state.choices, before.choices, choice =>
    joined(choice.alternative && `${choice.catches ? "catch" : "else"} ${choice.alternative}`, `H ${choice.heap}`, `TR ${choice.trail}`, choice.environment && `E${choice.environment}`));
  const entries = state.trail.toReversed().map(entry => {
    const chip = span(changedUnless(before.trail.includes(entry)), String(entry[1]));
    chip.dataset.target = entry[1];
    return chip;
  });
  byId("trail").replaceChildren(...(state.trail.at(-1)?.[0] > 0 ? [span("faint", "…")] : []), ...entries);
  reveal(entries.at(-1));
}

/** Lists the code once. Returns the element of each instruction, by predicate. */
function listCode() {
  return predicates.map((predicate, row) => {
    const block = element("div", "", element("div", "heading", predicate.name));
    const widest = predicate.lines.reduce((width, line) => Math.max(width, line.label?.length ?? -2), -2);
    block.style.setProperty("--label", `${widest + 2}ch`);
    byId("code").append(block);
    const isCompiled = predicate.lines.some(line => line.source);
    return predicate.lines.map((line, index) => {
      const number = () => span("number", String(line.number ?? ""));
      if (line.source) block.append(element("div", "source", number(), span("", line.source)));
      const label = span("label", line.label ? `${line.label}:` : "");
      const made = element("div", "line", isCompiled ? span("number") : number(), label, span("", line.text));
      made.title = line.comment;
      made.onclick = () => showNextRunOf([row, index]);
      block.append(made);
      return made;
    });
  });
}

const codeLines = listCode();
const lineAt = at => at && codeLines[at[0]][at[1]];

function drawCode(step) {
  document.querySelectorAll(".line.current, .line.next").forEach(line => line.classList.remove("current", "next"));
  lineAt(step.at)?.classList.add("current");
  lineAt(step.next)?.classList.add("next");
  reveal(lineAt(step.next));
  reveal(lineAt(step.at));
  const at = step.at ?? step.next;
  byId("place").textContent = at ? [predicates[at[0]].name, predicates[at[0]].place].filter(Boolean).join(" · ") : "";
}

function tell(step, index) {
  const has = heading => step.notes.some(note => note[0] === heading);
  let [title, sentence] = ["backtrack", ["The newest choice point undoes the trail, cuts the heap back and restores the registers."]];
  if (step.at) [title, sentence] = [predicates[step.at[0]].lines[step.at[1]].text, step.sentence];
  else if (index === 0) [title, sentence] = ["start", [step.next ? "The first goal is loaded. Press → to step." : "No instruction of the program ran."]];
  else if (has("Exception")) [title, sentence] = ["unwind", ["The ball goes to the newest catch that accepts it, if there is one."]];
  else if (!step.next && !recording.cut) sentence = ["No choice point of the program's code is left."];
  byId("instruction").textContent = title;
  byId("sentence").replaceChildren(...sentence.map((piece, turn) => (turn % 2 ? element("code", "", piece) : piece)));
  byId("story").classList.toggle("goes-back", (!step.at && index > 0) || has("backtrack") || has("throw"));
  const note = ([heading, text]) => element("li", heading, element("b", "", heading === "backtrack" ? "fails" : heading), text);
  byId("notes").replaceChildren(...step.notes.map(note));
}

/** Scrolls a panel, and never the page, to centre `row` unless it is well inside. */
function reveal(row) {
  const panel = row?.closest(".scrolls");
  if (!panel) return;
  const [inner, outer] = [row.getBoundingClientRect(), panel.getBoundingClientRect()];
  const margin = Math.min(3 * inner.height, (outer.height - inner.height) / 2);
  if (inner.bottom + margin > outer.bottom || inner.top - margin < outer.top) {
    panel.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
}

// The controls

function show(wanted) {
  shown = Math.max(0, Math.min(lastStep, Math.trunc(wanted) || 0));
  const [step, state, before] = [steps[shown], states[shown], states[Math.max(0, shown - 1)]];
  tell(step, shown);
  drawCode(step);
  drawRegisters(state, before);
  drawHeap(state, before);
  drawStack(state, before);
  byId("slider").value = shown;
  byId("counter").value = `step ${shown} of ${lastStep}`;
  byId("first").disabled = byId("back").disabled = shown === 0;
  byId("last").disabled = byId("forward").disabled = shown === lastStep;
}

function showNextRunOf(at) {
  const runs = [...steps.keys()].filter(index => same(steps[index].at, at));
  if (runs.length > 0) show(runs.find(index => index > shown) ?? runs[0]);
}

const KEYS = { ArrowRight: 1, " ": 1, PageDown: 1, ArrowLeft: -1, PageUp: -1, ArrowDown: 10, ArrowUp: -10, End: lastStep, Home: -lastStep };

addEventListener("keydown", event => {
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  if (!Object.hasOwn(KEYS, event.key) || event.altKey || event.ctrlKey || event.metaKey || pressesButton) return;
  event.preventDefault();
  show(shown + KEYS[event.key]);
});
addEventListener("mouseover", event => {
  document.querySelector(".row.target")?.classList.remove("target");
  byId(`cell-${event.target.closest?.("[data-target]")?.dataset.target}`)?.classList.add("target");
});
addEventListener("hashchange", () => show(location.hash.slice(1)));
byId("first").onclick = () => show(0);
byId("back").onclick = () => show(shown - 1);
byId("forward").onclick = () => show(shown + 1);
byId("last").onclick = () => show(lastStep);
byId("slider").max = lastStep;
byId("slider").oninput = event => show(event.target.value);
document.title = byId("title").textContent = recording.title;
if (recording.cut) {
  byId("cut").hidden = false;
  byId("cut").textContent = `The recording was cut at its limit of ${recording.cut}. The run went on.`;
}
show(location.hash.slice(1));
