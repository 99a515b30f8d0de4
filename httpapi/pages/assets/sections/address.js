import { ask } from "../lib/dialogs.js";
import { $ } from "../lib/dom.js";
import { button } from "../lib/forms.js";
import { badge, row } from "../lib/lists.js";
import { call, me } from "../lib/member.js";
import { notify } from "../lib/notices.js";

async function mailLink(path, email) {
  await call("POST", path, { email });
  notify(`Open the link that we sent to ${email}.`);
}

export default function () {
  $("#address").append(row({
    title: me.email,
    badges: [me.email_verified ? badge("Confirmed", "good") : badge("Not confirmed", "warn")],
    details: [!me.email_verified && "Open the link in the mail that we sent you."],
    actions: [
      !me.email_verified && button("Resend link", () => mailLink("email-verification", me.email)),
      button("Change address", () => ask($("#address-dialog"), {}, ({ email }) => mailLink("change-email", email))),
    ],
  }));
}
