import { request } from "../lib/api.js";
import { passChallenge } from "../lib/codes.js";
import { $, $$, fill, leave, showView } from "../lib/dom.js";
import { onSubmit, setValues } from "../lib/forms.js";
import { forgetToken, keepForDetour, takeToken, unlessDead } from "../lib/mailed.js";
import { carryNotice } from "../lib/notices.js";
import { userIfAny } from "../lib/session.js";

const dead = () => showView("dead");

export default function () {
  const token = takeToken({ acrossPages: true });
  return token ? unlessDead(offer, dead)(token) : dead();
}

async function offer(token) {
  const [invitation, user] = await Promise.all([request("POST", "invitations/preview", { token }), userIfAny()]);
  const signedIn = user?.email === invitation.email;
  const form = $(signedIn ? "#signed-in" : invitation.has_account ? "#existing" : "#new");
  // Kept only once a detour starts, in this tab or a new one: other tabs may show other invitations.
  for (const detour of $$("a", form)) {
    for (const way of ["pointerdown", "click", "contextmenu"]) detour.addEventListener(way, () => keepForDetour(token));
  }
  fill(document, { org: invitation.org_name, role: `${invitation.role === "admin" ? "an" : "a"} ${invitation.role}` });
  setValues(form, { email: invitation.email });
  onSubmit(form, unlessDead(async ({ name, password }) => {
    if (signedIn) await userIfAny(); // The access token may have run out since the page opened.
    const { org } = await passChallenge(await request("POST", "accept-invite", { token, name, password }));
    forgetToken();
    carryNotice(`Welcome to ${org.name}.`);
    return leave("team");
  }, dead));
  form.hidden = false;
  showView("main");
}
