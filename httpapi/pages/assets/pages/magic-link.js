import { button } from "../lib/actions.js";
import { request } from "../lib/api.js";
import { onward, resumeJourney } from "../lib/destination.js";
import { arrive, complete } from "../lib/enter.js";
import { form } from "../lib/forms.js";
import { preview, redrawIfChanged, showStranded, takeToken } from "../lib/links.js";
import { offerLink } from "../lib/mail-requests.js";
import { notify } from "../lib/notices.js";
import { userIfAny } from "../lib/session.js";
import { t } from "../lib/text.js";
import { address, aside, link, view, warning } from "../lib/views.js";

export default async function () {
  const token = takeToken();
  if (!token) return offerLink("magic_request", "magic-link");
  await resumeJourney();
  await draw(await preview(token));
}

/** @param {import("../lib/objects.js").MailedLink} mailed */
async function draw(mailed) {
  const { token, email, account, usable, removes_credentials } = mailed;
  if (account === "no_org" || account === "suspended") return showStranded(mailed);
  if (!usable) {
    // The link may have worked, and only its answer was lost.
    const user = await userIfAny();
    if (user && user.email === email) return view("magic_used", { Email: email }, button("continue", () => arrive(user), { style: "primary" }));
    notify(t("link.dead"), { failure: true });
    return offerLink("magic_request", "magic-link");
  }
  const loss = removes_credentials && warning(t("magic.removes"));
  view("magic", {}, address(email), loss, form("magic", {}, async () => {
    await userIfAny(); // An unverified account keeps its password only if the API sees its holder signed in.
    const attempt = request("POST", "magic-link/verify", { token }).catch(redrawIfChanged(mailed, draw));
    // The removal does not wait for a second factor, so the page asks whether it has happened.
    const { user } = await complete(attempt).catch(async (error) => {
      if (loss && !(await preview(token)).removes_credentials) loss.textContent = t("magic_removed.text");
      throw error;
    });
    if (!loss) return arrive(user);
    view("magic_removed", {}, button("continue", () => arrive(user), { style: "primary" }), aside(link("password.set", onward("forgot-password"))));
  }), loss && aside(link("magic.keep", onward("login"))));
}
