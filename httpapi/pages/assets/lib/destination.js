// Decides where a flow ends: at return_to, else in the application, else on the account page.
import { withQuery } from "./api.js";
import { leave } from "./dom.js";
import { drop, keep, peek, take } from "./kept.js";
import { followUILocales } from "./language.js";
import { site } from "./site.js";
import { query, setQuery } from "./url.js";

const awaitingMail = "gatebook.journey";
const lastLanguage = "gatebook.journey_language";
const origins = [...site.origins, site.homeURL && new URL(site.homeURL).origin];

/**
 * Returns the address in full if it lies on an allowed origin. Parsing it first leaves no room for tricks.
 * @param {string | undefined} address
 */
function allowed(address) {
  if (!address) return "";
  try {
    const url = new URL(address, location.href);
    const harmless = !url.username && !url.password && origins.includes(`${url.protocol}//${url.host}`);
    return harmless && !["javascript:", "data:", "blob:"].includes(url.protocol) ? url.href : "";
  } catch {
    return "";
  }
}

/** Where the visitor is going, in which organisation and in which language. Every step of a flow passes it on. */
export const journey = () => ({ return_to: allowed(query().return_to), org_id: query().org_id, ui_locales: query().ui_locales });

/**
 * The address of a next step. It keeps `prompt`, or a detour would end with the old session going straight on.
 * @type {(page: string, more?: import("./api.js").Query) => string}
 */
export const onward = (page, more) => withQuery(page, { ...journey(), prompt: query().prompt, ...more });

/** @param {{ return_to: string, ui_locales?: string }} of */
export function keepLanguage({ return_to, ui_locales } = journey()) {
  if (ui_locales) keep(lastLanguage, JSON.stringify({ return_to: allowed(return_to), ui_locales }));
}

/** For a page that a provider leads back to, with no more of the journey than where it ends. */
export async function resumeLanguage(return_to = journey().return_to) {
  const kept = JSON.parse(peek(lastLanguage) ?? "{}");
  if (return_to && kept.return_to === return_to) await followUILocales(kept.ui_locales);
}

export const keepJourney = () => keep(awaitingMail, JSON.stringify(journey()));

/** For the tab that a mailed link opens. The journey stays kept, since the link may be dead and a newer one waiting. */
export async function resumeJourney() {
  const kept = take(awaitingMail);
  if (!kept) return;
  const { ui_locales, ...rest } = JSON.parse(kept);
  setQuery({ ...rest, ...query() });
  const shown = followUILocales(ui_locales);
  keepJourney();
  await shown;
}

export const destination = (fallback = "account") => journey().return_to || site.homeURL || fallback;

/** @param {string} [fallback] */
export function goOn(fallback) {
  drop(awaitingMail, JSON.stringify(journey()));
  return leave(destination(fallback));
}
