// Finds out who is signed in, and keeps their session going.
import { inquire, Problem, request } from "./api.js";
import { markImpersonation } from "./impersonation.js";

/**
 * @import { Org, User } from "./objects.js"
 * @typedef {{ user: User | null, orgLost?: boolean, unmet?: Problem }} Standing
 * `orgLost`: the session's organisation is no longer open to them. `unmet`: its policy asks for more than this session has proved.
 */

const knownOrgs = "gatebook.orgs";
const orgIsGone = ["ORG_NOT_FOUND", "ORG_DEACTIVATED", "ACCOUNT_DEACTIVATED"];
// Each try counts against the session's limit of refreshes.
const maxOrgsToTry = 8;

/** @param {Problem} problem */
const isUnmetPolicy = ({ code }) => ["MFA_REQUIRED", "SSO_REQUIRED"].includes(code);

/**
 * Returns a refusal of the session, and throws every other failure.
 * @param {unknown} error
 */
function refusal(error) {
  if (error instanceof Problem && ([401, 404].includes(error.status) || isUnmetPolicy(error) || error.code === "IMPERSONATION_NOT_ALLOWED")) return error;
  throw error;
}

/** @type {Promise<Standing> | null} Calls that overlap share one refresh. */
let renewing = null;

/** @returns {Promise<Standing>} */
export async function standing() {
  const user = await request("GET", "me").catch(refusal);
  const found = user instanceof Problem ? await (renewing ??= renew().finally(() => (renewing = null))) : { user };
  markImpersonation(found.user);
  return found;
}

/** The visitor's own record or null, for a page that also works for strangers. */
export const userIfAny = () => standing().then(({ user }) => user, () => null);

/** @returns {Promise<Standing>} */
async function renew() {
  const answer = await inquire("refresh").catch(refusal);
  if (!(answer instanceof Problem)) return { user: answer.user };
  if (isUnmetPolicy(answer)) return { user: null, unmet: answer };
  if (!orgIsGone.includes(answer.code)) return { user: null };
  for (const id of localStorage.getItem(knownOrgs)?.match(/\S+/g) ?? []) {
    const { user } = await inquire("refresh", { org_id: id }).catch(refusal);
    if (user) return { user, orgLost: true };
  }
  await signOut();
  return { user: null, orgLost: true };
}

/**
 * A session whose organisation is gone cannot list the others, so their ids are kept beforehand.
 * @param {Org[]} orgs
 */
export function rememberOrgs(orgs) {
  localStorage.setItem(knownOrgs, orgs.slice(0, maxOrgsToTry).map((org) => org.id).join(" "));
}

export async function signOut() {
  await request("POST", "logout").catch(refusal);
  localStorage.removeItem(knownOrgs);
}
