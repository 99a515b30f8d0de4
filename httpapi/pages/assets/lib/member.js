// Calls the API as the member whom this page shows, and reads everything again after each change.
import { Cancelled, fetchBody, on, Problem, request, withQuery } from "./api.js";
import { openForms } from "./dialogs.js";
import { $, $$, leave } from "./dom.js";
import { followLocale } from "./language.js";
import { carryNotice, notify } from "./notices.js";
import { reauthenticate } from "./reauthenticate.js";
import { standing } from "./session.js";
import { t } from "./text.js";
import { here } from "./url.js";

/** @import { Query } from "./api.js" */

/** The member's own record. */
export const me = /** @type {import("./objects.js").User} */ ({});

/** Fires "change" when the page must offer other things: for another account, organisation or role. */
export const access = new EventTarget();

const whoAndWhere = () => `${me.id} ${me.org_id}`;
const powers = () => `${whoAndWhere()} ${me.role} ${me.is_org_owner} ${me.confined} ${me.impersonator} ${me.permissions}`;
const whereNow = () => ({ Org: me.org.name, Email: me.email });
let [asked, applied] = [0, 0];

/** @typedef {{ sync: () => Promise<void>, route: (path: string) => string }} Deputy */

/** @type {Deputy | undefined} */
let deputy;

/**
 * Lets the console use the members' lists and sections. `sync` keeps `me`, and `route` turns a member's path into the operator's.
 * @param {Deputy} operator
 */
export function standIn(operator) {
  deputy = operator;
}

/** @param {string} path */
const routed = (path) => deputy?.route(path) ?? path;

/**
 * Loads the record. All tabs share the cookies, so another may have switched organisation or account.
 * @param {boolean} saving Whether a change is about to be sent.
 */
export async function syncMember(saving = false) {
  if (deputy) return deputy.sync();
  const turn = ++asked;
  const { user, orgLost } = await standing();
  if (!user) {
    if (me.id) carryNotice(t(saving || $("[data-unsaved]") || openForms().length > 0 ? "session.ended_unsaved" : "session.ended"));
    if (orgLost) carryNotice(t("session.org_lost"));
    return leave(withQuery("login", { return_to: here() }));
  }
  if (turn < applied) return;
  applied = turn;
  const before = me.id && { place: whoAndWhere(), powers: powers() };
  Object.assign(me, user);
  await followLocale(me.locale);
  const moved = before && before.place !== whoAndWhere();
  if (moved) for (const dialog of openForms()) dialog.close();
  if (moved || orgLost) notify(t(orgLost ? "session.org_replaced" : "session.moved", whereNow()));
  if (before && before.powers !== powers()) access.dispatchEvent(new Event("change"));
}

/** @type {WeakMap<Element, (synced: Promise<unknown>) => unknown>} */
const updates = new WeakMap();

/**
 * Has `reload` call `update`, for as long as the element is on the page.
 * @type {(element: Element, update: (synced: Promise<unknown>) => unknown) => void}
 */
export function onReload(element, update) {
  element.setAttribute("data-live", "");
  updates.set(element, update);
}

/** Reads the member and every part of the page again. Each part reports its own failure. */
export function reload() {
  const synced = syncMember();
  return Promise.allSettled([synced, ...$$("[data-live]").map((element) => updates.get(element)?.(synced))]);
}

/**
 * Reads what a live part or a dialog shows. A refusal makes the page check who is signed in, and what they may do.
 * @type {(path: string, query?: Query) => Promise<any>}
 */
export async function read(path, query = {}) {
  const [shown, attempt] = [whoAndWhere(), () => request("GET", withQuery(routed(path), query))];
  const answer = await attempt().catch(async (error) => {
    if (![401, 403].includes(error.status)) throw error;
    await syncMember();
    return attempt();
  });
  if (shown !== whoAndWhere()) throw new Problem("MOVED");
  return answer;
}

/**
 * For what the visitor asks for. Nothing is sent for another account or organisation than the page
 * showed, nor once its dialog is cancelled. Whatever comes of a change, the page is read again.
 * @type {(method: string, path: string, body?: object) => Promise<Blob>}
 */
export async function callForFile(method, path, body) {
  const [shown, dialog] = [whoAndWhere(), openForms().at(-1)];
  const attempt = async () => {
    await syncMember(method !== "GET");
    if (shown !== whoAndWhere()) throw new Problem("MOVED");
    if (dialog && !dialog.open) throw new Cancelled();
    return fetchBody(method, routed(path), { body });
  };
  try {
    return await attempt()
      .catch((error) => (error.status === 401 ? attempt() : Promise.reject(error)))
      .catch(on(["REAUTHENTICATION_REQUIRED"], () => (me.impersonator ? Promise.reject(new Problem("IMPERSONATING")) : reauthenticate(me).then(attempt))));
  } finally {
    if (method !== "GET") reload();
  }
}

/** @type {(method: string, path: string, body?: object) => Promise<any>} */
export const call = async (method, path, body) => JSON.parse(await (await callForFile(method, path, body)).text());

/**
 * If the organisation's policy refuses this session, the sign-in page does what it asks for and comes back.
 * @param {{ id: string }} org
 */
export const switchOrg = ({ id }) => call("POST", "org/switch", { org_id: id })
  .catch(on(["MFA_REQUIRED", "SSO_REQUIRED", "AUTHENTICATION_FAILED"], () => leave(withQuery("login", { org_id: id, return_to: here() }))));
