// Builds and fills elements. Strings only ever become text nodes.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

/** Makes an element. Children that are false, null or empty are left out. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter(Boolean));
  return element;
}

/** Sets the text of each [data-text=name] under the root. */
export function fill(root, texts) {
  for (const [name, text] of Object.entries(texts)) {
    for (const element of $$(`[data-text="${name}"]`, root)) element.textContent = text;
  }
}

export function focusOn(element) {
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** Shows one [data-view] of the page. If it replaces another, the focus follows. */
export function showView(name) {
  const view = $(`[data-view="${name}"]`);
  const replaces = view.hidden && $("[data-view]:not([hidden])");
  for (const other of $$("[data-view]")) other.hidden = other !== view;
  if (replaces) focusOn($("h1", view));
}

/** Leaves the page. The promise never settles, so nothing that awaits it runs on. */
export function leave(url) {
  location.replace(url);
  return new Promise(() => {});
}
