/** The drawing of the model, with what is chosen in it. */
class ModelMap {
  constructor(svg) {
    Object.assign(this, { svg, chosen: new Set(), shapes: new Map(), labels: new Labels(svg) });
    this.status = document.getElementById("status");
    this.hint = this.status.textContent;
    for (const shape of svg.querySelectorAll("#parts [data-mark]")) {
      if (!this.shapes.has(shape.dataset.mark)) this.shapes.set(shape.dataset.mark, []);
      this.shapes.get(shape.dataset.mark).push(shape);
    }
    this.view = new Viewport(svg, { onSettle: (view) => this.resize(view), onPick: (x, y) => this.pick(x, y) });
  }

  /** Symbols keep their size on the screen, but shrink where they would cover each other. */
  resize(view) {
    const size = Math.max(0.3, Math.min(1, (view.scale * this.svg.dataset.spacing) / 50));
    const chosenSize = this.chosen.size > 60 ? size : Math.max(size, 0.8);
    const units = { "--unit": size, "--source-unit": Math.max(size, 0.5), "--chosen-unit": chosenSize };
    for (const [name, share] of Object.entries(units)) this.svg.style.setProperty(name, share / view.scale);
    this.labels.arrange(view, size, this.chosen);
  }

  shadeBy(index) {
    for (const shape of this.svg.querySelectorAll("[data-shades]")) shape.dataset.shade = shape.dataset.shades[index];
    for (const legend of document.querySelectorAll("[data-legend]")) legend.hidden = legend.dataset.legend !== index;
    for (const button of document.querySelectorAll("[data-shading]")) {
      button.setAttribute("aria-pressed", button.dataset.shading === index);
    }
  }

  /** Highlights parts by their marks. In a tree, a node brings its way to the source with it. */
  choose(marks, description) {
    this.chosen = new Set(marks);
    for (const mark of marks.filter((mark) => this.shapes.get(mark)[0].matches(".vertex"))) {
      let next = mark;
      while ((next = this.shapes.get(next)[0].dataset.upstream) && !this.chosen.has(next)) this.chosen.add(next);
    }
    const shapes = [...this.chosen].flatMap((mark) => this.shapes.get(mark));
    shapes.sort((one, other) => other.matches(".line") - one.matches(".line"));
    const layer = this.svg.querySelector("#chosen");
    layer.replaceChildren();
    for (const shape of shapes) layer.appendChild(shape.cloneNode(true)).classList.add("halo");
    for (const text of layer.querySelectorAll("text")) text.remove();
    for (const shape of shapes) layer.append(shape.cloneNode(true));
    this.svg.classList.toggle("has-choice", marks.length > 0);
    this.status.textContent = description ?? this.hint;
    document.getElementById("clear").hidden = !marks.length;
    document.querySelector("tr.chosen")?.classList.remove("chosen");
    this.resize(this.view);
  }

  reveal() {
    this.view.reveal(this.svg.querySelector("#chosen").getBBox());
  }

  describe(marks) {
    const tips = marks.slice(0, 8).map((mark) => this.shapes.get(mark)[0].querySelector("title").textContent);
    if (marks.length === 1) return tips[0];
    const more = marks.length > tips.length ? ` and ${marks.length - tips.length} more` : "";
    return tips.map((tip) => tip.split(" · ")[0]).join(", ") + more;
  }

  chooseRow(row) {
    const marks = row.dataset.marks.split(" ");
    if (row.classList.contains("chosen")) return this.choose([]);
    this.choose(marks, this.describe(marks));
    this.reveal();
    row.classList.add("chosen");
    makeReachable(row.parentElement, row);
    row.focus();
  }

  /** Chooses the part at or near a point of the window, since a thin line is hard to hit, and finds its row. */
  pick(x, y) {
    const near = [0, 3, 6, 9].flatMap((step) => [[step, 0], [-step, 0], [0, step], [0, -step]]);
    const hits = near.map(([dx, dy]) => document.elementFromPoint(x + dx, y + dy)?.closest("#parts [data-mark]"));
    const mark = hits.find(Boolean)?.dataset.mark;
    if (mark === undefined) return this.choose([]);
    this.choose([mark], this.describe([mark]));
    const selector = `tr[data-marks="${mark}"]:not([hidden])`;
    const row = document.querySelector(`.panel.open ${selector}`) ?? document.querySelector(selector);
    if (!row) return;
    openTab(document.getElementById(row.closest(".panel").getAttribute("aria-labelledby")));
    row.classList.add("chosen");
    const scroller = row.closest(".scroller");
    scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
  }
}

function setUpMap(svg) {
  const map = new ModelMap(svg);
  const onClick = (selector, action) => {
    for (const button of document.querySelectorAll(selector)) button.addEventListener("click", () => action(button));
  };
  onClick("#zoom-in", () => map.view.zoom(1.7));
  onClick("#zoom-out", () => map.view.zoom(1 / 1.7));
  onClick("#zoom-fit", () => map.view.fit());
  onClick("#clear", () => map.choose([]));
  onClick("[data-shading]", (button) => map.shadeBy(button.dataset.shading));
  onClick(".findings [data-marks]", (button) => {
    const marks = button.dataset.marks.split(" ");
    map.choose(marks, `${button.dataset.says}: ${map.describe(marks)}`);
    map.reveal();
    svg.closest("figure").scrollIntoView();
  });
  addEventListener("keydown", (event) => event.key === "Escape" && map.choose([]));
  return map;
}

document.documentElement.classList.add("has-script");
const modelMap = document.getElementById("map") && setUpMap(document.getElementById("map"));
setUpTables((row) => modelMap.chooseRow(row));
