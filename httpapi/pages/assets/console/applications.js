// OAuth clients and resources.
import { valuesToCopy } from "../lib/copy.js";
import { ask, confirm } from "../lib/dialogs.js";
import { $ } from "../lib/dom.js";
import { checkbox, checkboxes, input, select, textArea } from "../lib/fields.js";
import { checked } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton, describePermission, permissionList, readPermissions } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { reveal } from "../lib/secrets.js";
import { t } from "../lib/text.js";
import { actions, heading, section } from "../lib/views.js";
import { remedy } from "./obstacles.js";
import { linesOf, patch } from "./parts.js";

/**
 * @import { Entries } from "../lib/forms.js"
 * @typedef {{ id: string, client_id: string, name: string, orgs: "any" | string[], suspended: boolean }} Registered
 * @typedef {Registered & { registration: string, redirect_uris: string[], post_logout_redirect_uris: string[], backchannel_logout_uri: string | null,
 *   public: boolean, first_party: boolean, api_access: boolean, grant_types: string[] }} Client
 * @typedef {Registered & { uri: string, scopes: string[] }} Resource
 */

const grantTypes = { authorization_code: "code", refresh_token: "refresh", "urn:ietf:params:oauth:grant-type:device_code": "device" };

export default () => [
  heading("oauth"),
  section("clients", list("clients", { path: "/clients", key: "clients" }, drawClient), actions(changeButton("new_client.title", createClient))),
  section("resources", list("resources", { path: "/resources", key: "resources" }, drawResource), actions(changeButton("new_resource.title", createResource))),
];

/** @type {(path: string, item: Registered, parts: { badges?: (HTMLElement | false)[], details: string[], edit: (() => unknown) | false, hasSecret: boolean }) => HTMLElement} */
function draw(path, { name: about, client_id, orgs, suspended }, { badges = [], details, edit, hasSecret }) {
  const values = { Name: about };
  return row({
    title: about,
    badges: [...badges, suspended && badge(t("oauth.suspended"), "bad")],
    details: [orgs === "any" ? t("oauth.any_org") : t("oauth.some_orgs", { Count: orgs.length }), ...details, suspended && t("oauth.suspended_text")],
    actions: [
      suspended && changeButton("oauth.restore", remedy("PATCH", path, "console.saved", { name: about }), { about }),
      edit && changeButton("edit", edit, { about }),
      hasSecret && changeButton("endpoint.rotate", () => showSecret(confirm("rotate_client", { values }, () => call("POST", `${path}/rotate`))), { about }),
      changeButton("delete", () => confirm("delete_client", { values }, remedy("DELETE", path, "delete_client.done")), { about, style: "danger" }),
    ],
    below: [valuesToCopy(["oauth.client_id", client_id])],
  });
}

/** @param {Client} client */
function drawClient(client) {
  const [path, own] = [`/clients/${client.id}`, client.registration === "operator"];
  const edit = () => ask("edit_client", { values: { Name: client.name }, fields: clientFields(client) }, (entries, element) => patch(path, client, clientOf(entries, element)));
  return draw(path, client, {
    badges: [!own && badge(t("oauth.self_registered"), "warn"), client.public && badge(t("oauth.public")), client.first_party && badge(t("oauth.first_party")), client.api_access && badge(t("oauth.api_access"), "accent")],
    details: client.redirect_uris,
    edit: own && edit,
    hasSecret: own && !client.public,
  });
}

/** @param {Resource} resource */
function drawResource(resource) {
  const path = `/resources/${resource.id}`;
  const edit = async () => ask("edit_client", { values: { Name: resource.name }, fields: await resourceFields(resource) }, (entries, element) => patch(path, resource, resourceOf(entries, element)));
  return draw(path, resource, { details: [resource.uri, permissionList(resource.scopes)], edit, hasSecret: true });
}

/** @param {Promise<Record<string, string>>} answer */
const showSecret = (answer) => reveal("client_secret", answer.then((given) => ["client_id", "client_secret"].map((name) => `${name}=${given[name]}`).join("\n")));

/** @param {Partial<Registered>} item */
function sharedFields({ name, orgs = [] }) {
  const reach = select("reach", [["some", t("oauth.listed_orgs")], ["any", t("oauth.any_org")]], { value: orgs === "any" ? "any" : "some", hint: t("oauth.reach_hint") });
  const ids = Object.assign(textArea("orgs", orgs === "any" ? "" : orgs.join("\n"), { hint: t("oauth.orgs_hint") }), { hidden: orgs === "any" });
  reach.onchange = () => (ids.hidden = /** @type {HTMLSelectElement} */ ($("select", reach)).value === "any");
  return [input("name", { value: name }), reach, ids];
}

/** @param {Entries} entries */
const sharedOf = ({ name, reach, orgs }) => ({ name, orgs: reach === "any" ? "any" : linesOf(orgs) });

/** @param {Partial<Client>} client */
const clientFields = (client) => [
  ...sharedFields(client),
  textArea("redirect_uris", client.redirect_uris?.join("\n") ?? "", { hint: t("oauth.one_a_line") }),
  checkboxes("grant_types", Object.entries(grantTypes).map(([value, name]) => ({ value, label: t(`oauth.grant.${name}`), note: null })), client.grant_types ?? ["authorization_code", "refresh_token"]),
  !client.id && checkbox("public", t("oauth.public_text")),
  checkbox("first_party", t("oauth.first_party_text"), { checked: client.first_party }),
  checkbox("api_access", t("oauth.api_access_text"), { checked: client.api_access }),
  textArea("post_logout_redirect_uris", client.post_logout_redirect_uris?.join("\n") ?? "", { optional: true }),
  input("backchannel_logout_uri", { value: client.backchannel_logout_uri, optional: true }),
];

/** @type {(entries: Entries, element: HTMLFormElement) => Record<string, unknown>} */
const clientOf = (entries, element) => ({
  ...sharedOf(entries),
  redirect_uris: linesOf(entries.redirect_uris),
  grant_types: checked(element, "grant_types"),
  first_party: Boolean(entries.first_party),
  api_access: Boolean(entries.api_access),
  post_logout_redirect_uris: linesOf(entries.post_logout_redirect_uris),
  backchannel_logout_uri: entries.backchannel_logout_uri.trim() || null,
});

async function createClient() {
  const created = ask("new_client", { fields: clientFields({}) }, (entries, element) => call("POST", "/clients", { ...clientOf(entries, element), public: Boolean(entries.public) }));
  if (await created.then((client) => client.public, () => false)) notify(t("console.saved"));
  else await showSecret(created);
}

/** @param {Partial<Resource>} resource */
async function resourceFields(resource) {
  const choices = (await readPermissions()).map((permission) => ({ value: permission.name, label: permission.name, note: describePermission(permission) }));
  return [!resource.id && input("uri", { hint: t("new_resource.uri_hint") }), ...sharedFields(resource), checkboxes("scopes", choices, resource.scopes ?? [])];
}

/** @type {(entries: Entries, element: HTMLFormElement) => Record<string, unknown>} */
const resourceOf = (entries, element) => ({ ...sharedOf(entries), scopes: checked(element, "scopes") });

const createResource = async () => showSecret(ask("new_resource", { fields: await resourceFields({}) }, (entries, element) =>
  call("POST", "/resources", { ...resourceOf(entries, element), uri: entries.uri.trim() })));
