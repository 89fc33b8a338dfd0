"use strict";
const byId = (id) => document.getElementById(id);
const unit = byId("replay").dataset.unit;
const replies = new Map(); // By frame: whether its question was answered rightly, and what was wrong.
// In a notebook's frame the page has no address of its own, and a link would lead to the notebook.
const addressed = location.protocol !== "about:";
if (!addressed) byId("link").removeAttribute("title");
let replay, place = 0, timer = null;

async function unpack() {
  const text = atob(byId("replay").textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function fill(holder, panels) {
  while (holder.children.length > panels.length) holder.lastChild.remove();
  panels.forEach((panel, index) => {
    const figure = holder.children[index] ?? holder.appendChild(make("figure", {}, make("figcaption"), make("div")));
    if (figure.panel === panel) return;
    const [title, ...pieces] = replay.panels[(figure.panel = panel)], box = figure.lastChild;
    figure.firstChild.textContent = title;
    // Ids are the picture's own, but one page has several pictures.
    box.innerHTML = pieces.map((piece) => replay.pieces[piece]).join("").replaceAll("\u0001", holder.id + index);
    const line = box.querySelector("a[name=current]")?.closest("tr");
    if (line) box.scrollTop += line.getBoundingClientRect().top - box.getBoundingClientRect().top - box.clientHeight / 3;
  });
}

function show(wanted) {
  place = Math.min(Math.max(wanted, 0), replay.frames.length - 1);
  const frame = replay.frames[place], last = replay.frames.at(-1), reply = replies.get(place);
  const asking = frame.question && !reply, shown = asking ? frame.question : frame;
  byId("sentence").innerHTML = (reply?.retort ?? "") + shown.text;
  if (reply?.marked) {
    const [className, verdict] = reply.right ? ["right", "✓ Right. "] : ["wrong", "✗ Not quite. "];
    byId("sentence").prepend(make("b", { className }, verdict));
  }
  fill(byId("pictures"), shown.pictures);
  fill(byId("aside"), asking ? [] : frame.aside);
  byId("question").hidden = !asking;
  if (asking) ask(frame.question);
  byId("scrubber").value = place;
  const marked = [...replies.values()].filter((each) => each.marked), skipped = replies.size - marked.length;
  const right = marked.filter((each) => each.right).length;
  const score = (marked.length ? `, ${right} of ${marked.length} right` : "") + (skipped ? `, ${skipped} skipped` : "");
  byId("link").textContent = `${unit} ${frame.number.toLocaleString("en")} of ${last.number.toLocaleString("en")}${score}`;
  if (addressed) byId("link").href = `#${unit}=${frame.number}`;
  byId("first").disabled = byId("back").disabled = place === 0;
  byId("last").disabled = byId("forward").disabled = frame === last && !asking;
  if (asking || frame === last) pause();
}

function ask(question) {
  const form = byId("question"), size = question.right[0].length;
  const settle = (reply) => { replies.set(place, reply); show(place); byId("forward").focus(); };
  const mark = (right, retort) => settle({ marked: true, right, retort });
  const submit = make("button", { type: "submit", disabled: true }, "Answer");
  if (question.form === "yes or no") {
    const answer = (text, yes) => make("button", { type: "button", onclick: () => mark(yes === question.right[0]) }, text);
    form.replaceChildren(answer("Yes", true), answer("No", false));
  } else if (question.form === "number") {
    const field = make("input", { type: "text", inputMode: "decimal", ariaLabel: "Your answer" });
    const grouped = () => /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(field.value.trim());
    const typed = () => Number(field.value.replaceAll(",", grouped() ? "" : ".").trim() || NaN);
    form.replaceChildren(field, submit);
    form.oninput = () => { submit.disabled = !Number.isFinite(typed()); };
    form.answer = () => mark(Math.abs(typed() - question.right[0]) <= question.tolerance);
  } else {
    const boxes = question.options.map(([value]) => make("input", { type: size > 1 ? "checkbox" : "radio", name: "site", value }));
    const ticked = () => boxes.filter((box) => box.checked).map((box) => box.value).join();
    form.replaceChildren(...boxes.map((box, i) => make("label", {}, box, " ", question.options[i][1])), submit);
    form.oninput = () => { submit.disabled = boxes.filter((box) => box.checked).length !== size; };
    form.answer = () => mark(question.right.some((sites) => sites.join() === ticked()), question.retorts[ticked()]);
  }
  form.append(make("button", { type: "button", onclick: () => settle({}) }, "Show me"));
  form.onsubmit = (event) => { event.preventDefault(); if (!submit.disabled) form.answer(); };
}

function go(wanted) {
  pause();
  if (wanted === place + 1 && !byId("question").hidden) replies.set((wanted = place), {});
  show(wanted);
  remember();
}

function remember() {
  try { if (addressed) history.replaceState(null, "", byId("link").getAttribute("href")); } catch { /* A sandbox forbids it. */ }
}

function pause() {
  if (timer !== null) remember();
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  if (place === replay.frames.length - 1) show(0);
  if (!byId("question").hidden) return;
  timer = setInterval(() => show(place + 1), Number(byId("pace").value));
  byId("play").textContent = "Pause";
}

function followLink() {
  const number = Number(/\d+$/.exec(location.hash)?.[0] ?? 0);
  show(replay.frames.findLastIndex((frame) => frame.number <= number));
}

unpack().then((content) => {
  replay = content;
  const moves = {
    first: () => go(0), back: () => go(place - 1), forward: () => go(place + 1), last: () => go(Infinity),
    play: () => (timer === null ? play() : pause()),
  };
  const keys = { Home: "first", ArrowLeft: "back", PageUp: "back", ArrowRight: "forward", PageDown: "forward", End: "last", " ": "play" };
  for (const [name, move] of Object.entries(moves)) byId(name).onclick = move;
  byId("scrubber").max = replay.frames.length - 1;
  byId("scrubber").oninput = () => { pause(); show(Number(byId("scrubber").value)); };
  byId("scrubber").onchange = remember;
  byId("pace").onchange = () => { if (timer !== null) { pause(); play(); } };
  addEventListener("keydown", (event) => {
    const own = event.target.closest(event.key === " " ? "button, input, select" : "#question input, select");
    if (own || !keys[event.key] || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    moves[keys[event.key]]();
  });
  addEventListener("hashchange", followLink);
  followLink();
  document.body.dataset.ready = performance.now();
}).catch((error) => {
  byId("sentence").textContent = `This replay cannot be shown (${error.message}). It needs a browser from 2023 or later.`;
});
