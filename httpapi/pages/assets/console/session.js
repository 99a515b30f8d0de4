// The operator's session. It lives in an HttpOnly cookie, so a token or a link is sent once and kept nowhere.
import { button } from "../lib/actions.js";
import { atRoot, fetchBody, on, Problem, request } from "../lib/api.js";
import { el, leave } from "../lib/dom.js";
import { input } from "../lib/fields.js";
import { form } from "../lib/forms.js";
import { me, standIn } from "../lib/member.js";
import { carryNotice } from "../lib/notices.js";
import { t } from "../lib/text.js";
import { here } from "../lib/url.js";
import { hint, muted, show } from "../lib/views.js";

const path = atRoot("console/session");

/** @returns {Promise<import("../lib/objects.js").Operator | null>} */
const readOperator = () => request("GET", path).catch(on(["AUTHENTICATION_FAILED"], () => null));

/**
 * A path that begins with a slash is the operator's own. Any other is an admin's: it goes to the organisation
 * that the page shows or, without one, to the installation's route of that name.
 * @param {string} given
 */
function route(given) {
  if (given.startsWith("/")) return atRoot(`console/api${given}`);
  return atRoot(`console/api${me.org_id ? `/orgs/${me.org_id}` : ""}/${given.replace(/^org\//, "")}`);
}

/** Another tab may have signed out, or in with another scope. */
async function sync() {
  const operator = await readOperator();
  if (JSON.stringify(operator) === JSON.stringify(me.operator)) return;
  carryNotice(t(operator ? "console.changed" : "console.ended"));
  await leave(here());
}

/** Takes the link's token out of the address and the history. */
function takeLink() {
  const link = new URLSearchParams(location.hash.slice(1)).get("link");
  if (link !== null) history.replaceState(null, "", here());
  return link;
}

/** Reports whether an operator is signed in. If not, it shows the form. */
export async function enterConsole() {
  const link = takeLink();
  // A link that is pasted into this tab changes only the fragment.
  window.onhashchange = () => location.hash.startsWith("#link=") && location.reload();
  const refused = Boolean(link) && await fetchBody("POST", path, { body: { link } }).then(() => false, on(["AUTHENTICATION_FAILED", "VALIDATION_ERROR"], () => true));
  const operator = await readOperator();
  if (!operator) {
    showSignIn(refused);
    return false;
  }
  Object.assign(me, { operator, role: "admin", permissions: [] });
  standIn({ sync, route });
  return true;
}

/** @param {boolean} linkRefused */
function showSignIn(linkRefused) {
  const byToken = form("console_sign_in", { fields: [input("token", { type: "password" })] }, async ({ token }, element) => {
    element.reset();
    await fetchBody("POST", path, { body: { token } })
      .catch(on(["AUTHENTICATION_FAILED"], () => Promise.reject(new Problem("VALIDATION_ERROR", { errors: [{ field: "token", code: "operator_token" }] }))));
    await leave(here());
  });
  show(el("section", { class: "view card sign-in" },
    el("h1", {}, t("console_sign_in.title")),
    linkRefused && el("p", { class: "alert", role: "alert" }, t("console_sign_in.dead_link")),
    muted(t("console_sign_in.by_link")),
    el("code", { class: "secret" }, "gatebook console"),
    el("p", { class: "divider" }, t("or")),
    byToken,
    hint(t("console_sign_in.token_hint")),
  ));
}

export const signOutButton = () => Object.assign(button("logout.title", async () => {
  await fetchBody("DELETE", path);
  await leave("console");
}, { style: "quiet" }), { id: "sign-out" });
