// Keeps an open page current, and says so when it cannot: an old page looks like a calm river.
"use strict";

const EVERY_MS = 60_000;
const PATIENCE_MS = 20_000;
const notice = document.getElementById("cut-off");
let refreshedAt = Date.now();

function sayCutOff() {
  const minutes = Math.max(1, Math.round((Date.now() - refreshedAt) / 60_000));
  const age = minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h`;
  document.getElementById("cut-off-age").textContent = age;
  notice.hidden = false;
}

// The page marks its rows and sections with a data-key, by which each is found again in the next page.
function keyed(key) {
  return document.querySelector(`main [data-key="${CSS.escape(key)}"]`);
}

function focusable(part) {
  return [...part.querySelectorAll("a, [tabindex]")];
}

// Returns a function that focuses the same link or chart in the next page.
function noteFocus() {
  const focused = document.activeElement;
  if (!focused?.closest("main")) return () => {};
  const key = focused.closest("[data-key]")?.dataset.key;
  const href = focused.getAttribute("href");
  const text = focused.textContent;
  return () => {
    const part = key ? keyed(key) : document.querySelector("main");
    const alike = part ? focusable(part).filter((one) => one.getAttribute("href") === href) : [];
    (alike.find((one) => one.textContent === text) ?? alike[0])?.focus({ preventScroll: true });
  };
}

// Returns a function that scrolls the next page until the part being read is where it was.
function notePlace() {
  // At the very top, whatever is new should come into view.
  if (scrollY === 0) return () => {};
  const parts = [document.activeElement?.closest("main [data-key]"), ...document.querySelectorAll("main [data-key]")];
  const inView = parts
    .filter(Boolean)
    .map((part) => ({ key: part.dataset.key, box: part.getBoundingClientRect() }))
    .filter(({ box }) => box.bottom > 0 && box.top < innerHeight);
  return () => {
    const kept = inView.find(({ key }) => keyed(key));
    if (kept) scrollBy(0, keyed(kept.key).getBoundingClientRect().top - kept.box.top);
  };
}

function show(page) {
  const restoreFocus = noteFocus();
  const restorePlace = notePlace();
  document.querySelector("main").replaceWith(page.querySelector("main"));
  document.title = page.title;
  refreshedAt = Date.now();
  notice.hidden = true;
  restorePlace();
  restoreFocus();
}

// Returns null if the page cannot be had.
async function fetchPage(url) {
  try {
    const reply = await fetch(url, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) });
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    // A proxy or a hotel's Wi-Fi may answer 200 with a page of its own.
    return reply.ok && page.getElementById("cut-off") ? page : null;
  } catch {
    return null;
  }
}

async function refresh() {
  // A hidden page asks for nothing, so its lease on a gauge lapses.
  if (document.hidden) return;
  // After a sleep the page is old already, however this request ends.
  if (Date.now() - refreshedAt > 3 * EVERY_MS) sayCutOff();
  const url = location.href;
  const page = await fetchPage(url);
  if (url !== location.href) return; // The visitor has chosen another span meanwhile.
  if (page) show(page);
  else sayCutOff();
}

// Another span of the chart takes the place of this one, so that nothing on the screen moves.
async function followInPlace(event) {
  const link = event.target.closest("a[data-in-place]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  const url = link.pathname + link.search;
  const page = await fetchPage(url);
  if (!page) return location.assign(link.href);
  history.replaceState(null, "", url);
  show(page);
}

setInterval(refresh, EVERY_MS);
document.addEventListener("visibilitychange", refresh);
document.addEventListener("click", followInPlace);
window.addEventListener("online", refresh);
// Back may bring the page out of the browser's memory, just as it was left.
window.addEventListener("pageshow", (event) => event.persisted && refresh());
