import { confirm } from "../lib/dialogs.js";
import { $, leave } from "../lib/dom.js";
import { download } from "../lib/download.js";
import { onClick } from "../lib/forms.js";
import { call, fetchAsMember, me } from "../lib/member.js";
import { carryNotice } from "../lib/notices.js";
import { rememberOrgs } from "../lib/session.js";

export default function () {
  onClick($("#export"), async () => download("my-data.json", await (await fetchAsMember("GET", "me/export")).blob()));
  onClick($("#delete-account"), async () => {
    const text = "Your details are erased, and organisations that only you are in are deleted. This cannot be undone.";
    const { message } = await confirm({ title: "Delete your account?", text, verb: "Delete", type: me.email }, () => call("DELETE", "me"));
    rememberOrgs([]);
    carryNotice(message);
    return leave("login");
  });
}
