// Makes the server send the pages in a signed-in person's own language, or in the one that an application asks for.
import { leave } from "./dom.js";
import { language, languages, site } from "./site.js";
import { query, setQuery } from "./url.js";

const cookie = `${site.cookiePrefix}_language`;
const year = 365 * 24 * 60 * 60;

/**
 * Returns the offered language that fits a locale, or "".
 * @param {string | null} locale
 */
export const languageOf = (locale) =>
  languages.find((tag) => tag === locale) ?? languages.find((tag) => tag.split("-")[0] === locale?.split("-")[0]) ?? "";

const stored = () => document.cookie.split("; ").find((pair) => pair.startsWith(`${cookie}=`))?.split("=")[1] ?? "";

/** @param {string} tag An empty one leaves the choice to the browser. */
export function storeLanguage(tag) {
  document.cookie = `${cookie}=${tag}; Path=/; SameSite=Lax; Max-Age=${tag ? year : 0}`;
}

/**
 * Loads the page again if it is in another language than the person's.
 * @param {string | null} locale
 */
export async function followLocale(locale) {
  const wanted = languageOf(locale);
  if (wanted === language || wanted === stored()) return;
  storeLanguage(wanted);
  // A browser that refuses the cookie would reload for ever.
  if (wanted === stored()) await leave(location.pathname + location.search);
}

/**
 * Puts a journey's languages back in the address, where the server reads them, and loads the page again if that changes it.
 * @param {string | undefined} ui_locales
 */
export async function followUILocales(ui_locales) {
  if (!ui_locales || query().ui_locales) return;
  setQuery({ ui_locales });
  const wanted = ui_locales.split(" ").map(languageOf).find(Boolean);
  if (!wanted || wanted === language) return;
  location.reload(); // Unlike `leave`, this keeps a mailed link's token and a provider's answer.
  await new Promise(() => {});
}
