import { guides, valuesToCopy } from "../lib/copy.js";
import { confirm } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { lastUse, moment } from "../lib/format.js";
import { list } from "../lib/lists.js";
import { live } from "../lib/live.js";
import { call, read } from "../lib/member.js";
import { changeButton } from "../lib/roles.js";
import { badge, row, rows } from "../lib/rows.js";
import { reveal } from "../lib/secrets.js";
import { language } from "../lib/site.js";
import { t } from "../lib/text.js";
import { actions, disclosure, hint, section } from "../lib/views.js";

/** @import { Directory, DirectoryRequest } from "../lib/objects.js" */

const tokens = "org/directory/tokens";

export default () => section("directory",
  list("directory-tokens", { path: tokens, key: "tokens" }, (/** @type {{ id: string, created_at: string, last_used_at: string | null }} */ token) => row({
    title: t("directory.token", { Time: moment(token.created_at) }),
    details: [lastUse(token.last_used_at)],
    actions: [changeButton("revoke", () => confirm("revoke_token", {}, () => call("DELETE", `${tokens}/${token.id}`)), { about: moment(token.created_at), style: "danger" })],
  })),
  actions(changeButton("directory.new_token", () => reveal("scim_token", call("POST", tokens).then(({ token }) => token)))),
  live(() => read("org/directory", { locale: language }), (/** @type {Directory} */ { scim_url, users, groups, requests }) => [
    valuesToCopy(["directory.url", scim_url]),
    hint(t("directory.counts", { Users: users, Groups: groups })),
    disclosure("directory.requests", requests.slice(0, 1).some(({ status }) => status >= 400), () => [requests.length > 0 ? rows("directory-requests", ...requests.map(drawRequest)) : hint(t("activity.empty"))]),
  ]),
  guides("steps.scim", ["entra", "okta", "google", "other"]),
);

/** @param {DirectoryRequest} request */
const drawRequest = ({ time, method, path, status, message }) => row({
  title: `${method} ${path}`,
  badges: [badge(String(status), status < 400 ? "good" : "bad")],
  details: [moment(time)],
  below: [message && el("div", {}, message)],
});
