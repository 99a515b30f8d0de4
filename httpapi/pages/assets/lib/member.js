// Calls the API as the member whom this page shows.
import { send, withQuery } from "./api.js";
import { leave } from "./dom.js";
import { carryNotice } from "./notices.js";
import { reauthenticate } from "./reauthenticate.js";
import { currentUser } from "./session.js";

const { page } = document.body.dataset;

/** The member's own record. */
export const me = {};

/**
 * Loads the record. All tabs share the cookies, so another may have switched organisation
 * or account. Then this page starts over, lest a button act on something that it does not show.
 */
export async function syncMember() {
  const user = await currentUser();
  if (!user) return leave(withQuery("login", { return_to: page }));
  if (me.id && (user.id !== me.id || user.org_id !== me.org_id)) {
    carryNotice(`You are now in ${user.org.name}, as ${user.email}. Nothing was changed.`, { unlessAny: true });
    return leave(page);
  }
  Object.assign(me, user);
}

/** Returns the response, after a refresh or a new sign-in if the API asks for one. */
export async function fetchAsMember(method, path, body) {
  if (method !== "GET") await syncMember();
  const attempt = () => send(method, path, body);
  const retryAfter = (applies, remedy) => async (error) => {
    if (!applies(error)) throw error;
    await remedy?.();
    await syncMember();
    return attempt();
  };
  return attempt()
    .catch(retryAfter((error) => error.status === 401))
    .catch(retryAfter((error) => error.code === "REAUTHENTICATION_REQUIRED", () => reauthenticate(me)));
}

export const call = async (method, path, body) => (await fetchAsMember(method, path, body)).json();

/** Returns every item of a list that is short by nature. */
export async function listAll(path, key) {
  const items = [];
  for (;;) {
    const answer = await call("GET", withQuery(path, { "page[offset]": items.length, "page[limit]": 200 }));
    items.push(...answer[key]);
    if (items.length >= answer.total || answer[key].length === 0) return items;
  }
}

export async function switchOrg(org) {
  await call("POST", "org/switch", { org_id: org.id });
  carryNotice(`You are now in ${org.name}.`);
  return leave(page);
}
