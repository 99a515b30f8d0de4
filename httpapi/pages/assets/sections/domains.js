import { valuesToCopy } from "../lib/copy.js";
import { ask, confirm } from "../lib/dialogs.js";
import { input } from "../lib/fields.js";
import { list } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { actions, section } from "../lib/views.js";

/** @import { Domain } from "../lib/objects.js" */

export default () => section("domains", list("domains", { path: "org/domains", key: "domains" }, draw), actions(changeButton("new_domain.title", add)));

/** @param {Domain} claim */
function draw(claim) {
  const [verified, about] = [claim.status === "verified", claim.domain];
  return row({
    title: claim.domain,
    badges: [verified ? badge(t("domains.verified"), "good") : badge(t("domains.pending"), "warn")],
    details: [claim.txt_value && t(verified ? "domains.keep" : "domains.prove")],
    actions: [!verified && changeButton("domains.verify", () => verify(claim), { about }), changeButton("remove", () => remove(claim), { about, style: "danger" })],
    below: [claim.txt_value && valuesToCopy(["domains.txt_name", claim.txt_name], ["domains.txt_value", claim.txt_value])],
  });
}

const add = () => ask("new_domain", { fields: [input("domain")] }, (entries) => call("POST", "org/domains", entries));

/** @param {Domain} claim */
async function verify({ id, domain }) {
  await call("POST", `org/domains/${id}/verify`);
  notify(t("domains.done", { Domain: domain }));
}

/** @param {Domain} claim */
const remove = ({ id, domain }) => confirm("remove_domain", { values: { Domain: domain } }, () => call("DELETE", `org/domains/${id}`));
