import { request } from "../lib/api.js";
import { config } from "../lib/config.js";
import { enter, passReturnToOn } from "../lib/destination.js";
import { $ } from "../lib/dom.js";
import { onSubmit } from "../lib/forms.js";
import { offerGoogle } from "../lib/google.js";
import { offerMail } from "../lib/mailed.js";

export default function () {
  offerGoogle();
  if (config.registration === "verified") return offerMail("email-verification");
  passReturnToOn();
  if (config.registration === "open") onSubmit($("#register"), async (values) => enter(await request("POST", "register", values)));
}
