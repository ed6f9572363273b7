// Opens the folded sections: all on a large screen and on paper, and the one that a link leads to.

{
  const folds = [...document.querySelectorAll("section > details")];
  const openAll = () => folds.forEach((fold) => (fold.open = true));
  const openLinked = (hash) => {
    const fold = folds.find((each) => `#${each.parentElement.id}` === hash);
    if (!fold) return;
    fold.open = true;
    fold.parentElement.scrollIntoView();
  };
  if (matchMedia("(min-width: 761px) and (min-height: 501px), (min-width: 761px) and (pointer: fine)").matches) openAll();
  openLinked(location.hash);
  addEventListener("hashchange", () => openLinked(location.hash));
  // A link to where the reader already is changes no hash.
  document.querySelector("nav").addEventListener("click", (event) => openLinked(event.target.hash));

  // Folded by its heading while that is stuck to the top of the screen, a section would vanish above it.
  for (const fold of folds) {
    fold.addEventListener("toggle", () => {
      if (!fold.open && document.activeElement === fold.firstChild) fold.scrollIntoView({ block: "nearest" });
    });
  }

  const closed = [];
  addEventListener("beforeprint", () => {
    closed.push(...folds.filter((fold) => !fold.open));
    openAll();
  });
  addEventListener("afterprint", () => closed.splice(0).forEach((fold) => (fold.open = false)));
}
