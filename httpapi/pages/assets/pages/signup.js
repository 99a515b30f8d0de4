import { request } from "../lib/api.js";
import { onward, resumeJourney } from "../lib/destination.js";
import { enter } from "../lib/enter.js";
import { hiddenEmail, input, newPassword } from "../lib/fields.js";
import { form } from "../lib/forms.js";
import { preview, redrawIfChanged, showStranded, takeToken } from "../lib/links.js";
import { backToSignIn, offerLink } from "../lib/mail-requests.js";
import { notify } from "../lib/notices.js";
import { site } from "../lib/site.js";
import { t } from "../lib/text.js";
import { address, aside, buttonLink, link, view, warning } from "../lib/views.js";

export default async function () {
  const token = takeToken();
  if (site.registration === "invite") return view("invite_only", {}, backToSignIn());
  if (!token) return offerLink("signup_request", "email-verification");
  await resumeJourney();
  draw(await preview(token));
}

/** @param {import("../lib/objects.js").MailedLink} mailed */
function draw(mailed) {
  const { token, email, account, usable } = mailed;
  if (account === "suspended") return showStranded(mailed);
  if (account === "active") {
    return view("has_account", { Email: email }, buttonLink("sign_in", onward("login")), aside(link("forgot", onward("forgot-password"))));
  }
  if (!usable) {
    notify(t("link.dead"), { failure: true });
    return offerLink("signup_request", "email-verification");
  }
  const fields = [
    hiddenEmail(email),
    input("name", { label: "field.your_name", autocomplete: "name", optional: true }),
    input("org_name", { autocomplete: "organization", optional: true }),
    newPassword("password"),
  ];
  const losses = [account === "no_org" && warning(t("signup.returning")), mailed.removes_credentials && warning(t("reset.removes"))];
  view("signup", {}, address(email), ...losses, form("signup", { fields }, (entries) =>
    enter(request("POST", "signup", { ...entries, email_token: token }).catch(redrawIfChanged(mailed, draw))),
  ));
}
