for (const form of document.querySelectorAll("form.filter")) {
  const rows = [...form.closest("section").querySelectorAll("table.matrix tbody tr")];
  const filter = () => {
    const verdicts = [...form.querySelectorAll("input:checked")].map((box) => box.value);
    const words = form.querySelector("[type=search]").value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = row.textContent.toLowerCase();
      row.hidden = !verdicts.includes(row.dataset.verdict) || !words.every((word) => text.includes(word));
    }
    form.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
  };
  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  filter();
}

// Paper cannot unfold, so the first evidence of each finding is opened for it.
let opened = [];
addEventListener("beforeprint", () => {
  opened = [...document.querySelectorAll("article > .finding > details:not([open])")];
  for (const details of opened) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of opened) details.open = false;
});
