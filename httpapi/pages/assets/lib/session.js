// Finds out who is signed in, and keeps their session going.
import { request } from "./api.js";
import { carryNotice } from "./notices.js";

const knownOrgs = "gatebook.orgs";
const orgIsGone = ["ORG_NOT_FOUND", "ORG_DEACTIVATED", "ACCOUNT_DEACTIVATED"];
// Each try counts against the session's limit of refreshes.
const maxOrgsToTry = 8;

const isRefusal = (error) => error.status === 401 || error.status === 404;
const refresh = async (body) => (await request("POST", "refresh", body)).user;
let lookingUp;

/** Returns the visitor's own record, or null. Calls that overlap share one refresh. */
export function currentUser() {
  lookingUp ??= lookUp().finally(() => (lookingUp = null));
  return lookingUp;
}

/** As currentUser, for a page that also works for strangers. */
export const userIfAny = () => currentUser().catch(() => null);

async function lookUp() {
  try {
    return await request("GET", "me");
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
  try {
    return await refresh();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return orgIsGone.includes(error.code) ? moveToAnotherOrg() : null;
  }
}

/** A session whose organisation is gone cannot list the others, so their ids are kept beforehand. */
export function rememberOrgs(orgs) {
  localStorage.setItem(knownOrgs, orgs.slice(0, maxOrgsToTry).map((org) => org.id).join(" "));
}

async function moveToAnotherOrg() {
  for (const id of localStorage.getItem(knownOrgs)?.match(/\S+/g) ?? []) {
    try {
      const user = await refresh({ org_id: id });
      carryNotice(`Your last organisation is no longer open to you. You are now in ${user.org.name}.`);
      return user;
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
  await signOut();
  carryNotice("That organisation is no longer open to you. If you belong to another, sign in to go there.");
  return null;
}

export async function signOut() {
  await request("POST", "logout").catch((error) => {
    if (!isRefusal(error)) throw error;
  });
  localStorage.removeItem(knownOrgs);
}
