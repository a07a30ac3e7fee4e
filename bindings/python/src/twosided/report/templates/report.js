const STEP = 200;
const PRINTED = 1000;
const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// Only the rows on show are elements, which keeps a page with many rows quick.
function enliven(box, data) {
  const rows = JSON.parse(data.textContent);
  const [search, body, status, more] = ["input", "tbody", "[role=status]", "button"].map(
    (selector) => box.querySelector(selector),
  );
  const classes = [...box.querySelectorAll("th")].map((heading) => heading.className);
  const first = body.rows.length;
  let found = rows;
  let keys;

  function show(count) {
    for (const cells of found.slice(body.rows.length, count)) {
      const row = body.insertRow();
      cells.forEach((value, at) => {
        const cell = row.insertCell();
        cell.className = classes[at];
        cell.textContent = value.toLocaleString("en");
      });
    }
    const [shown, all] = [body.rows.length, found.length].map((n) => n.toLocaleString("en"));
    status.textContent = found.length ? `${shown} of ${all} rows.` : "No row has that name.";
    more.hidden = body.rows.length === found.length;
  }

  search.addEventListener("input", () => {
    const wanted = fold(search.value.trim());
    keys ??= rows.map((cells) => cells.filter((cell) => typeof cell === "string").map(fold));
    const exact = [];
    const partial = [];
    keys.forEach((texts, at) => {
      if (texts[0] === wanted) exact.push(rows[at]);
      else if (texts.some((text) => text.includes(wanted))) partial.push(rows[at]);
    });
    found = exact.concat(partial);
    body.replaceChildren();
    show(first);
  });
  more.addEventListener("click", () => show(body.rows.length + STEP));
  // Paper has no button for more.
  let onScreen;
  addEventListener("beforeprint", () => {
    onScreen = body.rows.length;
    show(PRINTED);
  });
  addEventListener("afterprint", () => {
    body.replaceChildren();
    show(onScreen);
  });
  search.hidden = false;
  show(first);
}

for (const data of document.querySelectorAll(".table script")) enliven(data.parentElement, data);

// Paper cannot be unfolded.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details.gainer:not([open]), .rest:not([open])")];
  folded.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));
