// A mailed link opens in a new tab, which takes from here what the tab that asked for it knew.
const mailWait = 60 * 60 * 1000;

export const keep = (name, value) => localStorage.setItem(name, JSON.stringify({ value, until: Date.now() + mailWait }));

/** Forgets that value, but not one that another tab has kept since. */
export function drop(name, value) {
  if (JSON.parse(localStorage.getItem(name))?.value === value) localStorage.removeItem(name);
}

/** Returns a value, and null if there is none or it is too old. */
export function peek(name) {
  const kept = JSON.parse(localStorage.getItem(name));
  return kept?.until > Date.now() ? kept.value : null;
}

/** As `peek`, but only once. */
export function take(name) {
  const value = peek(name);
  localStorage.removeItem(name);
  return value;
}
