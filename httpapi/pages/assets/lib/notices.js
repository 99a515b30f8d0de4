// Tells the visitor what happened, on this page or the next.
import { $ } from "./dom.js";

const carried = "gatebook.notice";
const toastTime = 8000;
let timer;

export function notify(text, { failure = false } = {}) {
  const notice = $("#notice");
  notice.classList.toggle("failure", failure);
  notice.textContent = text;
  clearTimeout(timer);
  if (notice.matches(".toast")) timer = setTimeout(() => notice.replaceChildren(), toastTime);
}

export function carryNotice(text, { unlessAny = false } = {}) {
  if (!unlessAny || !sessionStorage.getItem(carried)) sessionStorage.setItem(carried, text);
}

export function showCarriedNotice() {
  const text = sessionStorage.getItem(carried);
  sessionStorage.removeItem(carried);
  if (text) notify(text);
}
