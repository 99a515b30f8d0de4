// A mailed link opens in a new tab, which takes from here what the tab that asked for it knew.
const mailWait = 60 * 60 * 1000;

export const keep = (name, value) => localStorage.setItem(name, JSON.stringify({ value, until: Date.now() + mailWait }));

/** Returns a value once, and null if there is none or it is too old. */
export function take(name) {
  const kept = JSON.parse(localStorage.getItem(name));
  localStorage.removeItem(name);
  return kept?.until > Date.now() ? kept.value : null;
}
