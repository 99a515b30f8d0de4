import { button, run } from "../lib/actions.js";
import { on, Problem, request } from "../lib/api.js";
import { keepLanguage, onward, resumeLanguage } from "../lib/destination.js";
import { $, el } from "../lib/dom.js";
import { enter, forward } from "../lib/enter.js";
import { currentPassword, input, ownEmail } from "../lib/fields.js";
import { form, leadOn } from "../lib/forms.js";
import { googleButton, returnAfterGoogle, takeGoogleAnswer } from "../lib/google.js";
import { backToSignIn, rememberedEmail, rememberEmail } from "../lib/mail-requests.js";
import { notify } from "../lib/notices.js";
import { discover, providerButton, readProviders } from "../lib/providers.js";
import { standing } from "../lib/session.js";
import { site } from "../lib/site.js";
import { hasText, t } from "../lib/text.js";
import { query, setQuery } from "../lib/url.js";
import { aside, buttonLink, link, view } from "../lib/views.js";
import { passkeysWork, signInWithPasskey } from "../lib/webauthn.js";

export default async function () {
  await resumeLanguage(returnAfterGoogle());
  keepLanguage();
  if (query().login_hint) rememberEmail(query().login_hint);
  const { providers, has_connections } = await readProviders();
  // After a provider's refusal the address must not lead straight back there.
  const addressFirst = has_connections && !query().error;
  const slot = el("div", {}, addressFirst ? addressForm(() => usePassword()) : passwordForm());
  function usePassword() {
    slot.replaceChildren(passwordForm());
    byPassword.remove();
    $(rememberedEmail() ? "[name=password]" : "[name=email]").focus();
  }
  const byPassword = button("login.by_password", usePassword);
  view("login", {},
    slot,
    el("p", { class: "divider" }, t("or")),
    el("div", { class: "stack" },
      addressFirst && byPassword,
      passkeysWork && button("login.passkey", () => enter(signInWithPasskey())),
      googleButton(),
      ...providers.map((provider) => providerButton(provider, { login_hint: query().login_hint })),
      buttonLink("login.by_mail", onward("magic-link"), ""),
    ),
    site.registration !== "invite" && aside(t("login.new"), link("login.register", onward("register"))),
  );
  await run($("#content"), resume);
}

/** @param {() => void} usePassword */
const addressForm = (usePassword) => form("address_first", { fields: [ownEmail({ value: rememberedEmail() })] }, async ({ email }) => {
  rememberEmail(email);
  const sso_url = await discover(email);
  if (sso_url) location.assign(onward(sso_url, { login_hint: email }));
  else usePassword();
});

function passwordForm() {
  const forgot = el("p", { class: "forgot" }, link("forgot", onward("forgot-password")));
  return form("login", { fields: [ownEmail({ value: rememberedEmail() }), currentPassword("password"), forgot] }, async (entries) => {
    rememberEmail(entries.email);
    // The API does not say why it refuses. A mailed link proves the mailbox, and its page does.
    const ways = [link("login.find_out", onward("magic-link")), site.registration !== "invite" && link("login.no_org", onward("signup"))];
    await enter(request("POST", "login", entries).catch(leadOn("INVALID_CREDENTIALS", ...ways)));
  });
}

/** Goes on with a sign-in that a provider has sent back, or with the session that is already there. */
async function resume() {
  const [google, { error, continue: unfinished, prompt }] = [takeGoogleAnswer(), query()];
  setQuery({ error: null, continue: null });
  if (error === "SSO_LINK_REQUIRED") return view("sso_link_sent", {}, backToSignIn());
  // Anyone can write this parameter, so only known codes are shown.
  if (error) throw new Problem(hasText(`error.${error}`) ? error : "SSO_FAILED", { values: { Count: 1 } });
  const { user, unmet } = await standing().catch(() => /** @type {import("../lib/session.js").Standing} */ ({ user: null }));
  if (google) return finishGoogle(google);
  if (unfinished) return enter(request("POST", "sso/continue"));
  if (user && prompt !== "login") return forward(user);
  if (!unmet) return;
  setQuery({ org_id: query().org_id ?? unmet.details.org_id });
  notify(t(`login.${unmet.code}`, { Org: unmet.details.org_name }));
}

/** @param {{ id_token: string, invite_token?: string }} proof */
async function finishGoogle(proof) {
  const signIn = (entries = {}) => enter(request("POST", "google", { ...proof, ...entries }));
  await signIn().catch(on(["ORG_NAME_REQUIRED"], () =>
    view("google_org", {}, form("google_org", { fields: [input("org_name", { autocomplete: "organization" })] }, signIn), backToSignIn()),
  ));
}
