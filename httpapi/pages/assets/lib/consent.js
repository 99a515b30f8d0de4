// Asks whether an application may come in, and in which organisation: for a browser's request, and for a device's.
import { button, run } from "./actions.js";
import { atRoot, inquire, on, request, withQuery } from "./api.js";
import { deliberate } from "./deliberate.js";
import { keepLanguage } from "./destination.js";
import { $, el, leave } from "./dom.js";
import { select } from "./fields.js";
import { date } from "./format.js";
import { isImpersonating, markImpersonation } from "./impersonation.js";
import { carryNotice, clearNotices, notify } from "./notices.js";
import { powersOf } from "./scopes.js";
import { standing } from "./session.js";
import { page } from "./site.js";
import { hasText, t } from "./text.js";
import { query, setQuery } from "./url.js";
import { actions, address, aside, buttonLink, hint, link, view, warning } from "./views.js";

/**
 * @import { Child } from "./dom.js"
 * @import { ConsentPreview, OrgRefusal } from "./objects.js"
 * @typedef {{ ticket?: string, user_code?: string }} Subject The request that is being decided.
 */

const refusalsOfOrg = ["MFA_REQUIRED", "SSO_REQUIRED", "API_KEY_NOT_ALLOWED", "APPLICATION_NOT_ALLOWED", "LIMIT_REACHED"];
const cureBySignIn = ["MFA_REQUIRED", "SSO_REQUIRED", "AUTHENTICATION_FAILED", "REAUTHENTICATION_REQUIRED", "SESSION_CONFINED"];

/**
 * A journey through a sign-in and back to this request.
 * @param {string} [org_id]
 */
const backHere = (org_id) => ({ return_to: withQuery(page, { ...query(), org_id }), org_id, ui_locales: query().ui_locales });

export const anotherAccount = () =>
  aside(t("consent.not_you"), link("another_account", withQuery("login", { ...backHere(), prompt: "login" })), link("logout.title", "logout"));

/** Returns the visitor's record, or sends them to sign in. */
export const signedIn = async () => (await standing()).user ?? leave(withQuery("login", backHere(query().org_id)));

/**
 * Tries again after a refresh. If the session is alive and still refused, it is too old for the application or the organisation.
 * @template T
 * @param {() => Promise<T>} attempt
 * @returns {Promise<T>}
 */
const withSession = (attempt) => attempt()
  .catch(on(["AUTHENTICATION_FAILED"], () => signedIn().then(attempt)))
  .catch(on(["AUTHENTICATION_FAILED"], () => {
    carryNotice(t("consent.newer_sign_in"));
    return leave(withQuery("login", { ...backHere(query().org_id), prompt: "login" }));
  }));

/** @type {(subject: Subject, org_id?: string) => Promise<ConsentPreview>} */
const preview = (subject, org_id) => withSession(() => inquire(atRoot("oauth/consent/preview"), { ...subject, org_id }));

export const showDead = () => view("consent_dead", {}, page === "device" && buttonLink("user_code.another", withQuery(page, { ui_locales: query().ui_locales })));

/**
 * Shows the request, for the organisation in the address if that one can be chosen.
 * @param {Subject} subject
 */
export async function askForConsent(subject) {
  const { org_id } = query();
  const asked = await preview(subject, org_id)
    .catch(on(org_id ? ["APPLICATION_NOT_ALLOWED", "VALIDATION_ERROR"] : [], () => preview(subject)))
    .catch(on(["APPLICATION_NOT_ALLOWED"], () => null));
  markImpersonation(await request("GET", "me").catch(() => null));
  if (asked) return draw(subject, isImpersonating() ? { ...asked, refusal: { code: "IMPERSONATING" } } : asked);
  const { id, email, org_id: own } = await signedIn();
  const giveUp = button(subject.ticket ? "consent.back" : "consent.deny", () => decide(subject, { user_id: id, org_id: own, allow: false }).catch(whenDead));
  view("consent_closed", { Email: email }, giveUp, anotherAccount());
}

const whenDead = on(["INVALID_AUTHORIZATION", "INVALID_USER_CODE"], showDead);

/** @type {(label: string, ...children: Child[]) => HTMLElement} */
const fact = (label, ...children) => el("div", { class: "facts" }, el("p", { class: "label" }, t(label)), ...children);

/** @type {(subject: Subject, asked: ConsentPreview) => void} */
function draw(subject, asked) {
  const { client, user, org_id, redirect_host, resource, refusal } = asked;
  const { user_code } = subject;
  const needsConsent = asked.needs_consent || Boolean(user_code);
  const powers = powersOf({ ...asked, resources: resource ? [resource] : [] });
  const org = orgChoice(subject, asked);

  /** @param {boolean} allow */
  async function answer(allow) {
    // While another organisation loads, the page does not show what would be allowed.
    if (allow && (/** @type {HTMLSelectElement} */ ($("select", org))?.value ?? org_id) !== org_id) return;
    await decide(subject, { user_id: user.id, org_id, allow }, asked)
      .catch(on(refusalsOfOrg, ({ code, details }) => draw(subject, { ...asked, refusal: { ...details, code } })))
      .catch(on(["ACCOUNT_CHANGED"], async ({ message }) => {
        await askForConsent(subject);
        notify(message, { failure: true });
      }))
      .catch(whenDead);
  }
  // The two buttons share one turn, so a request gets one answer.
  const choose = (/** @type {boolean} */ allow) => () => run(choices, () => answer(allow));
  const allow = () => deliberate(button(needsConsent ? "consent.allow" : "continue", choose(true), { style: "primary" }));
  const choices = actions(button(needsConsent ? "consent.deny" : "cancel", choose(false)), refusal ? wayOn(refusal, org_id) : allow());

  view(needsConsent ? "consent" : "choose_org", { Name: client.name, Email: user.email },
    !client.verified && warning(t("consent.unverified")),
    client.host && fact("consent.published", address(client.host)),
    org,
    needsConsent && powers.length > 0 && fact("consent.may", el("ul", {}, ...powers)),
    needsConsent && hint(t("consent.until", { Time: date(asked.expires_at) })),
    redirect_host && fact("consent.redirect", address(redirect_host), asked.loopback && hint(t("consent.loopback"))),
    user_code && fact("consent.compare", el("p", { class: "address user-code" }, user_code)),
    user_code && warning(t("user_code.warning")),
    refusal && el("p", { class: "alert", role: "alert" }, reasonOf(refusal, asked)),
    choices,
    anotherAccount(),
  );
}

/** @type {(subject: Subject, asked: ConsentPreview) => HTMLElement} */
function orgChoice(subject, { orgs, org_id, refusal }) {
  const shown = orgs.some(({ id }) => id === org_id) ? orgs : [{ id: org_id, name: refusal?.org_name || t("consent.this_org") }, ...orgs];
  if (shown.length === 1) return fact("consent.org", address(shown[0].name));
  const field = select("org_id", shown.map(({ id, name }) => [id, name]), { label: "consent.org", value: org_id });
  const control = /** @type {HTMLSelectElement} */ ($("select", field));
  control.onchange = () => run(field, async () => {
    clearNotices();
    try {
      // The visitor may choose again while one loads.
      for (let loaded; loaded !== control.value;) {
        setQuery({ org_id: (loaded = control.value) });
        await askForConsent(subject).catch(whenDead);
      }
    } catch (error) {
      setQuery({ org_id: (control.value = org_id) });
      throw error;
    }
    $("[name=org_id]")?.focus();
  });
  return field;
}

/** @type {(refusal: OrgRefusal, asked: ConsentPreview) => string} */
function reasonOf({ code, org_name }, { orgs, org_id }) {
  const Org = org_name || orgs.find(({ id }) => id === org_id)?.name || t("consent.this_org");
  return t([`consent.refusal.${code}`, `error.${code}`].find(hasText) ?? "error.unknown", { Org, Code: code });
}

/**
 * What stands in place of Allow, if the visitor can do something about the refusal.
 * @type {(refusal: OrgRefusal, org_id: string) => Child}
 */
function wayOn({ code, sso_url }, org_id) {
  if (code === "LIMIT_REACHED") return buttonLink("consent.manage", "security");
  const journey = { ...backHere(org_id), prompt: "login" };
  if (code !== "SSO_REQUIRED" || !sso_url) return cureBySignIn.includes(code) && buttonLink("consent.sign_in", withQuery("login", journey));
  keepLanguage(journey);
  return buttonLink("sso_required.go", withQuery(sso_url, journey));
}

/**
 * Sends the answer, and then the visitor to the application.
 * @param {Subject} subject
 * @param {{ user_id: string, org_id: string, allow: boolean }} decision
 * @param {ConsentPreview} [asked]
 */
async function decide(subject, decision, asked) {
  const { redirect_to, automatic } = await withSession(() => request("POST", atRoot("oauth/consent"), { ...subject, ...decision }));
  const target = redirect_to && new URL(redirect_to);
  const onWeb = target && ["http:", "https:"].includes(target.protocol);
  if (automatic && onWeb) return leave(redirect_to);
  const Host = asked?.redirect_host || (target && (onWeb ? target.host : target.protocol));
  view(decision.allow ? "consent_allowed" : "consent_denied", { Name: asked?.client.name },
    target && el("a", { class: "button", href: redirect_to }, t("consent.open", { Host })),
  );
  // Another program opens, and this tab stays.
  if (automatic && target) location.assign(redirect_to);
}
