import { guides, valuesToCopy } from "../lib/copy.js";
import { ask, confirm } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { checkbox, fileInput, input, select } from "../lib/fields.js";
import { date } from "../lib/format.js";
import { edited, fileText } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { call, me } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { actions, disclosure, section } from "../lib/views.js";
import { attempts, identities } from "./connection-records.js";

/** @import { Connection } from "../lib/objects.js" */

const claims = ["email", "name", "groups"];

export default () => section("connections", list("connections", { path: "org/connections", key: "connections" }, draw), actions(changeButton("new_connection.title", create)));

/** @param {Connection} connection */
function draw(connection) {
  const { name: about, type, status, certificate_expires_at: expiry } = connection;
  const ready = status === "ready";
  const values = type === "saml"
    ? valuesToCopy(["connections.acs_url", connection.acs_url], ["connections.entity_id", connection.entity_id], ["connections.sp_metadata_url", connection.sp_metadata_url], ["connections.sso_url", connection.sso_url])
    : valuesToCopy(["connections.redirect_uri", connection.redirect_uri], ["connections.sso_url", connection.sso_url]);
  return row({
    title: about,
    badges: [badge(t(`protocol.${type}`)), ready ? badge(t("connections.ready"), "good") : badge(t("connections.incomplete"), "warn")],
    details: [connection.issuer ?? connection.idp_entity_id, expiry && t("connections.certificate", { Date: date(expiry) })],
    actions: [
      changeButton("connections.configure", () => configure(connection), { about, style: ready ? "" : "primary" }),
      ready && !me.operator && changeButton("connections.test", () => test(connection), { about }),
      changeButton("delete", () => remove(connection), { about, style: "danger" }),
    ],
    below: [
      disclosure("connections.steps", !ready, () => [values, guides(`steps.${type}`, ["entra", "okta", "google", "other"])]),
      ready && attempts(connection),
      ready && identities(connection),
    ],
  });
}

function create() {
  const fields = [input("name", { hint: t("new_connection.name_hint") }), select("type", ["saml", "oidc"].map((type) => [type, t(`protocol.${type}`)]), { label: "field.protocol" })];
  return ask("new_connection", { fields }, (entries) => call("POST", "org/connections", entries));
}

/** @param {Connection} connection */
function providerFields({ type, status, issuer, client_id, metadata_url }) {
  if (type === "saml") return [input("metadata_url", { value: metadata_url, optional: true }), fileInput("metadata_xml", ".xml")];
  const secret = input("client_secret", { type: "password", autocomplete: "new-password", optional: status === "ready", hint: status === "ready" ? t("configure.secret_hint") : "" });
  return [input("issuer", { value: issuer }), input("client_id", { value: client_id }), secret];
}

/** @param {Connection} connection */
async function configure(connection) {
  const fields = [
    input("name", { value: connection.name }),
    ...providerFields(connection),
    checkbox("jit", t("configure.jit"), { checked: connection.jit }),
    select("default_role", ["member", "manager", "admin"].map((role) => [role, t(`role.${role}`)]), { value: connection.default_role }),
    el("details", {}, el("summary", {}, t("configure.attributes")),
      el("div", { class: "stack" }, ...claims.map((claim) => input(`claim_${claim}`, { value: connection.attributes?.[claim], optional: true })))),
  ];
  await ask("configure", { values: { Name: connection.name }, fields }, async (entries, element) => {
    const { name, issuer, client_id, client_secret, metadata_url, default_role } = entries;
    const metadata_xml = await fileText(element, "metadata_xml");
    const attributes = { ...connection.attributes, ...Object.fromEntries(claims.map((claim) => [claim, entries[`claim_${claim}`] || undefined])) };
    const given = Object.entries({ name, issuer, client_id, client_secret, default_role, ...(metadata_xml ? { metadata_xml } : { metadata_url }) }).filter(([, value]) => value);
    await call("PATCH", `org/connections/${connection.id}`, edited({ ...connection, attributes: connection.attributes ?? {} }, { ...Object.fromEntries(given), jit: Boolean(entries.jit), attributes }));
  });
  notify(t("configure.done"));
}

/** @param {Connection} connection */
const test = async ({ id }) => location.assign((await call("POST", `org/connections/${id}/test`)).url);

/** @param {Connection} connection */
const remove = ({ id, name }) => confirm("delete_connection", { values: { Name: name }, type: name }, () => call("DELETE", `org/connections/${id}`));
