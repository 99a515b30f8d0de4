import { request } from "../lib/api.js";
import { passChallenge } from "../lib/codes.js";
import { config } from "../lib/config.js";
import { goOn, takeKeptReturnTo } from "../lib/destination.js";
import { $, leave, showView } from "../lib/dom.js";
import { onSubmit } from "../lib/forms.js";
import { forgetToken, offerMail, offerNewLink, takeToken, unlessDead } from "../lib/mailed.js";

export default function () {
  const token = takeToken();
  if (config.registration === "invite") return leave("register");
  offerMail("email-verification");
  onSubmit($("#signup"), unlessDead(async (values) => {
    await passChallenge(await request("POST", "signup", { email_token: token, ...values }));
    forgetToken();
    return goOn(takeKeptReturnTo());
  }, offerNewLink));
  showView(token ? "main" : "request");
}
