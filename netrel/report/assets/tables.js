const byName = new Intl.Collator(undefined, { numeric: true });

/** Sorts by a column: numbers largest first and names from A, then the other way. Unknown values stay last. */
function sortRows(header) {
  const body = header.closest("table").tBodies[0];
  const numeric = header.classList.contains("number");
  const before = header.getAttribute("aria-sort");
  const ascending = before ? before === "descending" : !numeric;
  for (const other of header.parentElement.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  const rows = [...body.rows].map((row) => {
    const cell = row.cells[header.cellIndex];
    return { row, key: numeric ? parseFloat(cell.dataset.key) : cell.textContent };
  });
  const compare = numeric ? (one, other) => (one > other) - (one < other) : byName.compare;
  const direction = ascending ? 1 : -1;
  rows.sort((one, other) => Number.isNaN(one.key) - Number.isNaN(other.key) || direction * compare(one.key, other.key));
  body.replaceChildren(...rows.map(({ row }) => row));
  body.closest(".scroller").scrollTop = 0;
  makeReachable(body);
}

function filterRows(panel, query) {
  const wanted = query.trim().toLowerCase();
  const body = panel.querySelector("tbody");
  for (const row of body.rows) {
    const names = [...row.cells].filter((cell) => !("key" in cell.dataset));
    row.hidden = wanted !== "" && !names.some((cell) => cell.textContent.toLowerCase().includes(wanted));
  }
  makeReachable(body);
}

/** Gives a table one stop for the Tab key, from which the arrow keys go on. */
function makeReachable(body, row = body.querySelector("tr[data-marks]:not([hidden])")) {
  body.querySelector("[tabindex]")?.removeAttribute("tabindex");
  if (row) row.tabIndex = 0;
}

function neighbourRow(row, key) {
  const side = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[key];
  let next = side && row[side];
  while (next?.hidden) next = next[side];
  return next;
}

function openTab(chosen) {
  for (const tab of chosen.parentElement.children) {
    tab.setAttribute("aria-selected", tab === chosen);
    document.getElementById(tab.getAttribute("aria-controls")).classList.toggle("open", tab === chosen);
  }
}

function setUpTables(onChoose) {
  for (const tab of document.querySelectorAll("[role=tab]")) tab.addEventListener("click", () => openTab(tab));
  for (const panel of document.querySelectorAll(".panel")) {
    const body = panel.querySelector("tbody");
    makeReachable(body);
    panel.querySelector("input")?.addEventListener("input", (event) => filterRows(panel, event.target.value));
    for (const header of panel.querySelectorAll("th")) header.addEventListener("click", () => sortRows(header));
    body.addEventListener("click", (event) => {
      const row = event.target.closest("tr[data-marks]");
      if (row) onChoose(row);
    });
    body.addEventListener("keydown", (event) => {
      const row = ["Enter", " "].includes(event.key) ? event.target : neighbourRow(event.target, event.key);
      if (!row?.dataset.marks) return;
      event.preventDefault();
      onChoose(row);
    });
  }
}
