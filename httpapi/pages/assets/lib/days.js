// Converts between a date field's day, in the visitor's zone, and the API's times. Empty stays empty.

export const startOfDay = (day) => day && new Date(`${day}T00:00:00`).toISOString();

export const endOfDay = (day) => day && new Date(`${day}T23:59:59.999`).toISOString().replace("Z", "999Z");

export function dayOf(time) {
  const local = new Date(time);
  return new Date(local - local.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
