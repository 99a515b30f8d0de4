import { request, withQuery } from "../lib/api.js";
import { takeKeptReturnTo } from "../lib/destination.js";
import { $, leave, showView } from "../lib/dom.js";
import { onSubmit } from "../lib/forms.js";
import { forgetToken, takeToken, unlessDead } from "../lib/mailed.js";
import { carryNotice } from "../lib/notices.js";
import { userIfAny } from "../lib/session.js";

export default function () {
  const token = takeToken();
  onSubmit($("#reset"), unlessDead(async ({ password }) => {
    await userIfAny(); // An unverified account keeps its passkeys only if the API sees its holder signed in.
    const { message } = await request("POST", "reset-password", { token, password });
    forgetToken();
    carryNotice(message);
    const next = takeKeptReturnTo();
    // Someone without an organisation cannot sign in, but the invitation takes their password.
    return leave(next === new URL("accept-invite", location.href).href ? next : withQuery("login", { prompt: "login", return_to: next }));
  }, () => showView("dead")));
  showView(token ? "main" : "dead");
}
