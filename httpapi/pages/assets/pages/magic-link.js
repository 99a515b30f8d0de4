import { request } from "../lib/api.js";
import { passChallenge } from "../lib/codes.js";
import { goOn, takeKeptReturnTo } from "../lib/destination.js";
import { $, showView } from "../lib/dom.js";
import { onSubmit } from "../lib/forms.js";
import { forgetToken, offerMail, offerNewLink, takeToken, unlessDead } from "../lib/mailed.js";
import { userIfAny } from "../lib/session.js";

export default function () {
  const token = takeToken();
  offerMail("magic-link");
  // Only a click spends the link: mail scanners run scripts too.
  onSubmit($("#spend"), unlessDead(async () => {
    await userIfAny(); // An unverified account keeps its password only if the API sees its holder signed in.
    await passChallenge(await request("POST", "magic-link/verify", { token }));
    forgetToken();
    return goOn(takeKeptReturnTo());
  }, offerNewLink));
  showView(token ? "main" : "request");
}
