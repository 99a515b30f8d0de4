import { request } from "../lib/api.js";
import { journey, onward, resumeJourney } from "../lib/destination.js";
import { leave } from "../lib/dom.js";
import { hiddenEmail, newPassword } from "../lib/fields.js";
import { form } from "../lib/forms.js";
import { preview, redrawIfChanged, showStranded, takeToken } from "../lib/links.js";
import { backToSignIn } from "../lib/mail-requests.js";
import { carryNotice, notify } from "../lib/notices.js";
import { userIfAny } from "../lib/session.js";
import { t } from "../lib/text.js";
import { address, buttonLink, view, warning } from "../lib/views.js";

export default async function () {
  const token = takeToken();
  await resumeJourney();
  draw(await preview(token));
}

/** @param {import("../lib/objects.js").MailedLink} link */
function draw(link) {
  if (link.account === "suspended") return showStranded(link);
  if (!link.usable) return view("reset_dead", {}, buttonLink("reset_dead.again", onward("forgot-password")), backToSignIn());
  const fields = [hiddenEmail(link.email), newPassword("password", { label: "field.new_password" })];
  view("reset", {}, address(link.email), link.removes_credentials && warning(t("reset.removes")), form("reset", { fields }, async ({ password }) => {
    await userIfAny(); // An unverified account keeps its passkeys only if the API sees its holder signed in.
    await request("POST", "reset-password", { token: link.token, password }).catch(redrawIfChanged(link, draw));
    const done = t(link.removes_credentials ? "reset.done_removed" : "reset.done");
    // Someone without an organisation cannot sign in, but an invitation takes their password.
    const { return_to } = journey();
    const invitation = return_to.startsWith(new URL("accept-invite", location.href).href) && return_to;
    if (link.account === "no_org" && !invitation) {
      notify(done);
      return showStranded(link);
    }
    carryNotice(done);
    return leave(invitation || onward("login", { prompt: "login" }));
  }));
}
