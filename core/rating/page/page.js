"use strict";
// The counterpart of order.cpp, sitting.cpp and drawing/. Text only ever enters the page as text.

const byId = (id) => document.getElementById(id);
const pack = JSON.parse(byId("pack").textContent);
const hasVerdict = pack.questions[0].type === "verdict";
const isAnimated = pack.kind === "phase";

let answers = null; // As they are saved: items and options count from 1.
let position = 0;
let cursor = 0;
let shownSince = null;
let zoom = 1;
let frame = 0;
let playing = true;
let unsaved = false;

// The rater's order

const plainCode = (code) => code.trim().replace(/[A-Z]/g, (letter) => letter.toLowerCase());
const in64Bits = (number) => BigInt.asUintN(64, number);

function orderFor(code) {
  let state = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(pack.id + plainCode(code)))
    state = in64Bits((state ^ BigInt(byte)) * 0x100000001b3n);
  const nextRandom = () => {
    let mixed = (state = in64Bits(state + 0x9e3779b97f4a7c15n));
    mixed = in64Bits((mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n);
    mixed = in64Bits((mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
    return mixed ^ (mixed >> 31n);
  };
  const order = pack.items.map((_, item) => item);
  for (let shuffle = 0; shuffle < 200; ++shuffle) {
    for (let count = order.length; count > 1; --count) {
      const other = Number(nextRandom() % BigInt(count));
      [order[count - 1], order[other]] = [order[other], order[count - 1]];
    }
    const firsts = order.map((item) => pack.firstShowings[item]);
    if (firsts.every((first, place) => first !== firsts[place - 1] && first !== firsts[place - 2]))
      break;
  }
  return order;
}

// Answers

const response = () => answers.responses[position];
const isRating = () => answers !== null && position < answers.responses.length;
const storageKey = (code) => `atrialab-${pack.id}-${plainCode(code)}`;

function asks(question, choices) {
  const when = pack.questions[question].when;
  return when === "always" || choices[0] === (when === "yes" ? 1 : 2);
}

const isComplete = ({ choices }) =>
  choices.every((choice, question) => choice !== null || !asks(question, choices));

function firstIncomplete() {
  const place = answers.responses.findIndex((each) => !isComplete(each));
  return place < 0 ? answers.responses.length : place;
}

function firstAsked(from, onlyUnanswered) {
  const { choices } = response();
  return choices.findIndex(
    (choice, question) =>
      question >= from && asks(question, choices) && !(onlyUnanswered && choice !== null));
}

const digitQuestion = () => firstAsked(Math.max(cursor, hasVerdict ? 1 : 0), false);

function recall(code) {
  try {
    return JSON.parse(localStorage.getItem(storageKey(code)));
  } catch {
    return null;
  }
}

function countTime() {
  if (isRating() && shownSince !== null) {
    const seconds = (response().seconds ?? 0) + (performance.now() - shownSince) / 1000;
    response().seconds = Math.round(100 * seconds) / 100;
  }
  shownSince = document.hidden ? null : performance.now();
}

function store() {
  countTime();
  unsaved = true;
  try {
    localStorage.setItem(storageKey(answers.rater.code), JSON.stringify(answers));
  } catch {
    byId("noStorage").hidden = false;
  }
}

function save() {
  countTime();
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(answers)], { type: "application/json" }));
  const name = plainCode(answers.rater.code).replace(/[^a-z0-9-]/g, "_").slice(0, 40);
  link.download = `answers-${pack.id.slice(0, 8)}-${name}.json`;
  link.click();
  unsaved = false;
  byId("saved").textContent = `Look for ${link.download} among your downloads.`;
}

function choose(question, option) {
  const { choices } = response();
  choices[question] = option + 1;
  choices.forEach((_, other) => {
    if (!asks(other, choices)) choices[other] = null;
  });
  store();
  cursor = firstAsked(question + 1, false);
  if (cursor < 0) cursor = firstAsked(0, true);
  if (cursor < 0) goTo(position + 1);
  else showQuestions();
}

function begin(event) {
  event.preventDefault();
  const [code, role, experience] = ["code", "role", "experience"].map((id) => byId(id).value.trim());
  if (code === "") return;
  const blank = (item) => ({ item: item + 1, choices: pack.questions.map(() => null) });
  answers = {
    format: pack.answersFormat,
    format_version: pack.formatVersion,
    pack: pack.id,
    rater: { code, role, experience, medium: "browser" },
    responses: recall(code)?.responses ?? orderFor(code).map(blank),
  };
  byId("start").hidden = true;
  store();
  shownSince = null;
  goTo(firstIncomplete());
}

// Drawing

function add(parent, tag, attributes = {}, text = "") {
  const space = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
  const element = parent.appendChild(document.createElementNS(space, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

function gridPath({ width, height }, everyMm) {
  let path = "";
  for (let x = 0; x <= width; x += everyMm) path += `M${x},0V${height}`;
  for (let y = 0; y <= height; y += everyMm) path += `M0,${y}H${width}`;
  return path;
}

function addCallipers(svg, sheet) {
  const mark = add(svg, "path", { stroke: "#0b6bcb", "stroke-width": 0.3, fill: "#0b6bcb22" });
  const placeOf = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  let from = null;
  svg.onpointerdown = (event) => {
    from = event.button === 0 ? placeOf(event) : null;
    svg.setPointerCapture(event.pointerId);
    mark.removeAttribute("d");
    byId("reading").textContent = "";
  };
  svg.onpointerup = () => (from = null);
  svg.onpointermove = (event) => {
    if (from === null) return;
    const to = placeOf(event);
    mark.setAttribute("d", `M${from.x},${from.y}H${to.x}V${to.y}H${from.x}Z`);
    const ms = (1000 * Math.abs(to.x - from.x)) / sheet.mmPerS;
    const parts = [`${ms.toFixed(0)} ms`];
    if (ms >= 100) parts.push(`${(60000 / ms).toFixed(0)}/min`);
    if (sheet.mmPerMv > 0) parts.push(`${(Math.abs(to.y - from.y) / sheet.mmPerMv).toFixed(2)} mV`);
    byId("reading").textContent = parts.join(", ");
  };
}

function addPaper(parent, sheet) {
  const { width, height } = sheet;
  const svg = add(parent, "svg", { class: "sheet", viewBox: `0 0 ${width} ${height}` });
  const addPath = (d, stroke, mm) =>
    add(svg, "path", { d, stroke, "stroke-width": mm, fill: "none", "stroke-linejoin": "round" });
  add(svg, "rect", { width, height, fill: "#fffbf8" });
  addPath(gridPath(sheet, 1), "#f9d9d6", 0.12);
  addPath(gridPath(sheet, 5), "#eea09c", 0.18);
  addPath(sheet.path, "#16161a", 0.3);
  for (const [x, y, text] of sheet.labels) add(svg, "text", { x, y, fill: "#16161a" }, text);
  addCallipers(svg, sheet);
}

function paintPhase(canvas, sheet) {
  const { width, height } = canvas;
  const levels = pack.palette.length - 2;
  const wall = pack.walls[sheet.phase.wall];
  const codes = sheet.phase.frames[frame];
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (let face = 0; face < wall.length; face += 12) {
    const column = (offset) => [0, 4, 8].map((corner) => wall[face + corner + offset]);
    const [xs, ys] = [0, 1].map((axis) => column(axis).map((mm) => (mm * width) / sheet.width));
    const angles = column(2)
      .map((node) => codes.charCodeAt(node) - "?".charCodeAt(0))
      .map((level) => (level < levels ? (2 * Math.PI * level) / levels : NaN));
    const [sines, cosines, lights] = [angles.map(Math.sin), angles.map(Math.cos), column(3)];
    const area = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0]);
    const range = (values, size) =>
      [Math.max(0, Math.ceil(Math.min(...values))), Math.min(size - 1, Math.max(...values))];
    const [[left, right], [top, bottom]] = [range(xs, width), range(ys, height)];
    for (let y = top; y <= bottom; ++y)
      for (let x = left; x <= right; ++x) {
        const second = ((x - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (y - ys[0])) / area;
        const third = ((xs[1] - xs[0]) * (y - ys[0]) - (x - xs[0]) * (ys[1] - ys[0])) / area;
        const first = 1 - second - third;
        if (!(Math.min(first, second, third) >= -1e-3)) continue;
        const blend = (values) => first * values[0] + second * values[1] + third * values[2];
        const turns = Math.atan2(blend(sines), blend(cosines)) / (2 * Math.PI);
        const colour = pack.palette[isNaN(turns) ? levels : Math.round((turns + 1) * levels) % levels];
        for (let part = 0; part < 3; ++part)
          image.data[4 * (y * width + x) + part] = colour[part] * blend(lights);
      }
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
}

const shownSheets = () => pack.items[response().item - 1];

function showFrame(wanted) {
  const count = shownSheets()[0].phase.frames.length;
  frame = (wanted + count) % count;
  document.querySelectorAll(".sheet").forEach((each, place) => paintPhase(each, shownSheets()[place]));
  byId("reading").textContent = `${frame * pack.msPerFrame} ms`;
}

function setPlaying(wanted) {
  playing = wanted;
  byId("play").textContent = playing ? "Pause" : "Play";
}

function setZoom(wanted) {
  zoom = Math.min(Math.max(wanted, 1), 8);
  document.querySelectorAll(".sheet").forEach((element, place) => {
    const { width, height } = shownSheets()[place];
    const room = element.parentElement;
    const scale = zoom * Math.min((room.offsetWidth - 2) / width, (room.offsetHeight - 2) / height);
    const middleX = (room.scrollLeft + room.clientWidth / 2) / room.scrollWidth;
    const middleY = (room.scrollTop + room.clientHeight / 2) / room.scrollHeight;
    element.style.width = `${scale * width}px`;
    element.style.height = `${scale * height}px`;
    room.scrollTo(middleX * room.scrollWidth - room.clientWidth / 2,
                  middleY * room.scrollHeight - room.clientHeight / 2);
  });
}

function showSheets() {
  byId("sheets").replaceChildren();
  byId("reading").textContent = "";
  shownSheets().forEach((sheet, place) => {
    const pane = add(byId("sheets"), "div", { class: "pane" }, pack.paired ? "AB"[place] : "");
    const room = add(pane, "div", { class: "scroller" });
    if (isAnimated)
      add(room, "canvas", { class: "sheet", width: 4 * sheet.width, height: 4 * sheet.height });
    else addPaper(room, sheet);
  });
  setZoom(1);
  if (isAnimated) showFrame(0);
}

function showQuestions() {
  const { choices } = response();
  byId("questions").replaceChildren();
  pack.questions.forEach(({ type, text, options, keys }, question) => {
    if (!asks(question, choices)) return;
    const hasKeys = type === "verdict" || question === digitQuestion();
    const group = add(byId("questions"), "div", { class: hasKeys ? "" : "waiting" });
    add(group, "p", {}, text);
    options.forEach((label, option) => {
      const button = add(group, "button", { "aria-pressed": choices[question] === option + 1 });
      add(button, "kbd", {}, keys[option]);
      button.append(label);
      // The second click of a double one would answer an item that nobody has looked at.
      button.onclick = (event) => event.detail < 2 && choose(question, option);
    });
  });
}

function goTo(wanted) {
  countTime();
  const count = answers.responses.length;
  const complete = answers.responses.filter(isComplete).length;
  position = Math.min(Math.max(wanted, 0), count);
  document.activeElement.blur();
  byId("rating").hidden = !isRating();
  byId("end").hidden = isRating();
  byId("summary").textContent = `${complete} of ${count} items answered`;
  byId("review").textContent = complete < count ? "Go to the first open item" : "Back";
  if (!isRating()) return;
  cursor = Math.max(0, firstAsked(0, true));
  byId("position").textContent = `Item ${position + 1} of ${count}`;
  byId("progress").value = complete / count;
  byId("back").disabled = position === 0;
  byId("comment").value = response().comment ?? "";
  showSheets();
  showQuestions();
}

// Keys and buttons

function stepFrame(by) {
  setPlaying(false);
  showFrame(frame + by);
}

function actionOf(key) {
  if (key === "ARROWLEFT") return () => goTo(position - 1);
  if (!isRating()) return undefined;
  for (const question of [hasVerdict ? 0 : -1, digitQuestion()]) {
    const option = key.length === 1 ? (pack.questions[question]?.keys.indexOf(key) ?? -1) : -1;
    if (option >= 0) return () => choose(question, option);
  }
  return {
    ARROWRIGHT: () => goTo(position + 1),
    C: () => byId("comment").focus(),
    "+": () => setZoom(zoom * 1.5),
    "=": () => setZoom(zoom * 1.5),
    "-": () => setZoom(zoom / 1.5),
    0: () => setZoom(1),
    ...(isAnimated && {
      " ": () => setPlaying(!playing),
      ",": () => stepFrame(-1),
      ".": () => stepFrame(1),
    }),
  }[key];
}

document.onkeydown = (event) => {
  if (answers === null || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === byId("comment")) {
    if (event.key === "Enter" || event.key === "Escape") event.target.blur();
    return;
  }
  const action = actionOf(event.key.toUpperCase());
  if (action === undefined) return;
  event.preventDefault();
  if (!event.repeat) action();
};

document.title = byId("title").textContent = pack.title;
byId("instructions").textContent = pack.instructions;
byId("hints").textContent =
  "← and → go back and on. + and − zoom; 0 fits. " +
  (isAnimated ? "Space pauses; comma and full stop step." : "Drag on the paper for callipers.");
byId("play").hidden = !isAnimated;
byId("start").onsubmit = begin;
byId("code").oninput = () => {
  const rater = recall(byId("code").value)?.rater;
  if (rater) for (const field of ["role", "experience"]) byId(field).value = rater[field];
};
byId("comment").oninput = () => {
  response().comment = byId("comment").value;
  store();
};
byId("back").onclick = () => goTo(position - 1);
byId("forward").onclick = () => goTo(position + 1);
byId("review").onclick = () => goTo(Math.min(firstIncomplete(), position - 1));
byId("zoomIn").onclick = () => setZoom(zoom * 1.5);
byId("zoomOut").onclick = () => setZoom(zoom / 1.5);
byId("play").onclick = () => setPlaying(!playing);
byId("save").onclick = byId("saveSoFar").onclick = save;
document.onvisibilitychange = countTime;
window.onresize = () => isRating() && setZoom(zoom);
window.onbeforeunload = (event) => {
  if (unsaved && !byId("noStorage").hidden) event.preventDefault();
};
if (isAnimated) setInterval(() => isRating() && playing && showFrame(frame + 1), 1000 / pack.framesPerS);
