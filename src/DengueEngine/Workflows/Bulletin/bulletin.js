"use strict";
// Adds searching and sorting to tables that are whole without it.
{
  const firstRows = 100;
  const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  const language = document.documentElement.lang;
  const collator = new Intl.Collator(language);

  // A column's numbers all have the same decimals, so their digits alone give their order in any language.
  const number = (text) =>
    text.startsWith("<") ? 0 : parseInt(text.split("–")[0].replace("−", "-").replace(/[^\d-]/g, ""), 10);

  const sortable = (table, show) => {
    const statuses = table.dataset.order.split(" ");
    const ranked = [...table.tBodies[0].rows];
    const headers = [...table.tHead.rows[0].cells];
    headers.forEach((header, column) => {
      const isNumber = header.classList.contains("number");
      const key = (cell) => {
        const status = cell.querySelector(".status");
        return status ? statuses.indexOf(status.classList[1]) : isNumber ? number(cell.textContent) : cell.textContent;
      };
      const button = document.createElement("button");
      button.append(...header.childNodes);
      header.append(button);
      header.addEventListener("click", () => {
        const ascending = header.ariaSort ? header.ariaSort === "descending" : !isNumber;
        headers.forEach((other) => other.removeAttribute("aria-sort"));
        header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
        const order = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b) * (ascending ? 1 : -1);
        const keyed = ranked.map((row) => ({ row, key: key(row.cells[column]) }));
        keyed.sort((a, b) => Number.isNaN(a.key) - Number.isNaN(b.key) || order(a.key, b.key) || 0);
        show(keyed.map((one) => one.row));
      });
    });
    return ranked;
  };

  const regions = document.getElementById("regions");
  if (regions) {
    sortable(regions, (rows) => regions.tBodies[0].replaceChildren(...rows));
  }

  const [table, search, shown, more] = ["locations", "search", "shown", "more"].map((id) =>
    document.getElementById(id),
  );
  const texts = table.querySelectorAll("th.text").length;
  const words = new Map();
  const wordsOf = (row) => {
    if (!words.has(row)) {
      words.set(row, plain([...row.cells].slice(0, texts).map((cell) => cell.textContent).join(" ")));
    }
    return words.get(row);
  };
  let most = firstRows;
  const update = () => {
    const sought = plain(search.value).split(/\s+/).filter(Boolean);
    const found = rows.filter((row) => sought.every((word) => wordsOf(row).includes(word)));
    const visible = found.slice(0, most);
    visible.forEach((row) => (row.hidden = false));
    table.tBodies[0].replaceChildren(...visible);
    const counts = [visible.length, sought.length && !found.length ? rows.length : found.length];
    shown.value = shown.dataset.text.replace(/\{(\d)\}/g, (_, at) => counts[at].toLocaleString(language));
    more.hidden = found.length <= most;
  };
  let rows = sortable(table, (sorted) => {
    rows = sorted;
    update();
  });
  search.addEventListener("input", update);
  more.addEventListener("click", () => {
    most *= 4;
    update();
  });
  document.querySelectorAll(".tools").forEach((tools) => (tools.hidden = false));
  update();
}
