/** Shows as many labels as fit in view without covering each other or a symbol, the chosen ones first. */
class Labels {
  static CELL = 4;
  static HEIGHT = 12;

  constructor(svg) {
    const ruler = document.createElement("canvas").getContext("2d");
    ruler.font = `600 12px ${getComputedStyle(svg).fontFamily}`;
    this.widthOf = (label) => (label.width ??= ruler.measureText(label.element.textContent).width);
    this.labels = [...svg.querySelectorAll("#labels text")].map((element) => {
      const [x, y] = element.dataset.at.split(" ").map(Number);
      return { element, x, y, mark: element.dataset.for, ofLine: element.classList.contains("of-line") };
    });
    this.symbols = [...svg.querySelectorAll("#parts .marker")].map((marker) => {
      const [x, y = 0] = marker.style.translate.split(" ").map(parseFloat);
      return { x, y, radius: marker.matches(".junction") ? 2 : 6 };
    });
    this.shown = this.labels.filter((label) => label.element.classList.contains("shown"));
  }

  /** `size` is that of the symbols, as a share of their full size. Where they are small, only a few are labelled. */
  arrange(view, size, chosen) {
    for (const { element } of this.shown) element.classList.remove("shown", "chosen");
    this.shown = [];
    this.taken = new Set();
    const inView = (item) => view.sees(view.toScreen(item.x, item.y));
    const crowded = size < 0.55;
    for (const symbol of crowded ? [] : this.symbols.filter(inView)) {
      const { x, y } = view.toScreen(symbol.x, symbol.y);
      const radius = symbol.radius * size;
      this.take(this.cells(x - radius, y - radius, 2 * radius, 2 * radius));
    }
    const visible = this.labels.filter(inView);
    const roomy = size === 1 && visible.length < 160;
    const others = visible.filter((label) => !chosen.has(label.mark) && (roomy || !label.ofLine));
    const most = crowded && others.length > 60 ? (chosen.size ? 25 : 10) : 250;
    const candidates = [...visible.filter((label) => chosen.has(label.mark)), ...others];
    for (const label of candidates.slice(0, 2 * most)) {
      if (this.shown.length < most) this.place(label, view, size, chosen.has(label.mark));
    }
  }

  place(label, view, size, isChosen) {
    const { x, y } = view.toScreen(label.x, label.y);
    const [width, gap] = [this.widthOf(label), label.ofLine ? 7 : 7 + 7 * size];
    const [right, left, middle] = [gap, -gap - width, -width / 2];
    const spots = label.ofLine
      ? [[middle, 0], [right, 0], [left, 0]]
      : [[right - 3, -gap + 3], [right, 0], [middle, gap + 5], [middle, -gap - 5], [left, 0], [left + 3, -gap + 3]];
    for (const [dx, dy] of spots) {
      const [west, north] = [x + dx, y + dy - Labels.HEIGHT / 2];
      const cells = this.cells(west, north, width, Labels.HEIGHT);
      const inside = view.sees({ x: west, y: north }) && view.sees({ x: west + width, y: north + Labels.HEIGHT });
      if (!inside || cells.some((cell) => this.taken.has(cell))) continue;
      this.take(cells);
      label.element.setAttribute("transform", `translate(${label.x} ${label.y}) scale(${1 / view.scale})`);
      label.element.setAttribute("x", dx);
      label.element.setAttribute("y", dy);
      label.element.classList.add("shown");
      label.element.classList.toggle("chosen", isChosen);
      this.shown.push(label);
      return;
    }
  }

  cells(west, north, width, height) {
    const cell = (pixels) => Math.round(pixels / Labels.CELL);
    const cells = [];
    for (let column = cell(west); column <= cell(west + width); column++) {
      for (let row = cell(north); row < cell(north + height); row++) cells.push(column * 10000 + row);
    }
    return cells;
  }

  take(cells) {
    for (const cell of cells) this.taken.add(cell);
  }
}
