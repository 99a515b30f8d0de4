import { confirm } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { date, lastUse } from "../lib/format.js";
import { list } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { powersOf } from "../lib/scopes.js";
import { t } from "../lib/text.js";
import { disclosure, section } from "../lib/views.js";

/** @import { Grant } from "../lib/objects.js" */

export default () => section("applications", list("applications", { path: "grants" }, draw));

/** @param {Grant} grant */
function draw(grant) {
  const { client_name, org_name, api_access, last_used_at } = grant;
  const powers = powersOf({ api_access, scopes: grant.scopes.map((name) => ({ name })), resources: grant.resources.map((uri) => ({ name: uri, uri })) });
  return row({
    title: client_name,
    badges: [
      !grant.verified && badge(t("applications.unverified"), "warn"),
      api_access && badge(t("applications.acts"), "accent"),
      grant.offline && badge(t("applications.offline")),
    ],
    details: [org_name, t("applications.since", { Time: date(grant.created_at) }), last_used_at && lastUse(last_used_at)],
    actions: [changeButton("revoke", () => revoke(grant), { about: `${client_name}, ${org_name}`, style: "danger" })],
    below: [powers.length > 0 && disclosure("applications.details", false, () => [el("div", { class: "facts" }, el("ul", {}, ...powers))])],
  });
}

/** @param {Grant} grant */
async function revoke({ id, client_name, org_name }) {
  await confirm("revoke_grant", { values: { Name: client_name, Org: org_name } }, () => call("DELETE", `grants/${id}`));
  notify(t("revoke_grant.done"));
}
