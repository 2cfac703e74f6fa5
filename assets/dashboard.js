// A text area reports only when it is left, and a paste should show its preview by itself.
if (!window.hydroriskListens) {
  window.hydroriskListens = true;
  let pause;
  document.addEventListener("input", ({ target }) => {
    if (!target.matches?.('[data-testid="stTextArea"] textarea')) return;
    clearTimeout(pause);
    const send = new KeyboardEvent("keydown", { key: "Enter", keyCode: 13, ctrlKey: true, bubbles: true });
    pause = setTimeout(() => target.dispatchEvent(send), 500);
  });

  // A field that is left reports a moment later, with the page that it was on. That would undo a switch of page.
  const TIME_TO_REPORT = 200;
  let leftAt = -Infinity;
  document.addEventListener("focusout", ({ target }) => {
    if (target.matches?.("input, textarea")) leftAt = performance.now();
  });
  const holdBack = (click) => {
    const link = click.target.closest?.('[data-testid="stSidebarNavLink"], [data-testid="stPageLink-NavLink"]');
    if (!link || !click.isTrusted || performance.now() - leftAt > TIME_TO_REPORT) return;
    click.preventDefault();
    click.stopPropagation();
    setTimeout(() => link.click(), TIME_TO_REPORT);
  };
  document.addEventListener("click", holdBack, true);

  window.hydroriskShow = (name, tries = 50) => {
    const place = document.querySelector(`.st-key-${name}`);
    if (!place) return tries && setTimeout(() => window.hydroriskShow(name, tries - 1), 100);
    place.scrollIntoView({ block: place.offsetHeight > 300 ? "start" : "center" });
    place.animate({ outline: ["3px solid #e69f00", "3px solid transparent"] }, 2500);
    if (place.offsetHeight < 200) place.querySelector("input")?.focus({ preventScroll: true });
  };
}
