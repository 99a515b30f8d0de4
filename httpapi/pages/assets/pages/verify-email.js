import { $, fill, leave, showView } from "../lib/dom.js";
import { onSubmit } from "../lib/forms.js";
import { forgetToken, keepForDetour, takeToken, unlessDead } from "../lib/mailed.js";
import { call, me, syncMember } from "../lib/member.js";
import { carryNotice } from "../lib/notices.js";
import { currentUser } from "../lib/session.js";

export default async function () {
  const token = takeToken({ acrossPages: true });
  if (!token) return showView("dead");
  if (!(await currentUser())) {
    keepForDetour(token);
    carryNotice("Sign in to confirm your address.");
  }
  await syncMember();
  fill(document, { email: me.email });
  onSubmit($("#verify"), unlessDead(async () => {
    const { email } = await call("POST", "verify-email", { token });
    forgetToken();
    carryNotice(`${email} is confirmed.`);
    return leave("account");
  }, () => showView("dead")));
  showView("main");
}
