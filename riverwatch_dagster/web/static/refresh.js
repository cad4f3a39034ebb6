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

function show(page) {
  const focused = document.activeElement.closest("main a")?.getAttribute("href");
  document.querySelector("main").replaceWith(page.querySelector("main"));
  document.title = page.title;
  if (focused) document.querySelector(`main a[href="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  refreshedAt = Date.now();
  notice.hidden = true;
}

async function refresh() {
  // A hidden page asks for nothing, so its lease on a gauge lapses.
  if (document.hidden) return;
  // After a sleep the page is old already, however this request ends.
  if (Date.now() - refreshedAt > 3 * EVERY_MS) sayCutOff();
  try {
    const reply = await fetch(location.href, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) });
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    // A proxy or a hotel's Wi-Fi may answer 200 with a page of its own.
    if (reply.ok && page.getElementById("cut-off")) show(page);
    else sayCutOff();
  } catch {
    sayCutOff();
  }
}

setInterval(refresh, EVERY_MS);
document.addEventListener("visibilitychange", refresh);
window.addEventListener("online", refresh);
