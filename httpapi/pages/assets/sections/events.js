import { button } from "../lib/actions.js";
import { endOfDay, startOfDay } from "../lib/days.js";
import { el } from "../lib/dom.js";
import { downloadCSV } from "../lib/download-csv.js";
import { checkbox, input, option, select } from "../lib/fields.js";
import { entriesOf, form } from "../lib/forms.js";
import { personField } from "../lib/people.js";
import { language } from "../lib/site.js";
import { t } from "../lib/text.js";
import { timeline, timeZoneHint } from "../lib/timeline.js";
import { query, setQuery } from "../lib/url.js";

/** @import { AuditEntry } from "../lib/objects.js" */

const types = {
  members: ["org.member_added", "org.member_role_changed", "org.member_roles_changed", "org.member_updated", "org.member_removed"],
  invitations: ["invite.created", "invite.resent", "invite.accepted", "invite.revoked"],
  access: ["session.started", "api_key.created", "api_key.revoked", "org.role_defined", "org.role_deleted", "service_account.created", "service_account.deleted"],
  applications: ["grant.created", "grant.ended"],
  org: ["org.created", "org.renamed", "org.ownership_transferred", "org.plan_changed", "org.policy_changed", "access_review.signed_off"],
};
const changesAccess = /^org\.(member_(added|removed|roles?_changed)|role_(defined|deleted|withdrawn)|ownership_transferred)$/;

/** @type {(name: string, value?: string, label?: string) => HTMLElement} */
export const dayField = (name, value, label) => input(name, { type: "date", min: "1970-01-01", max: "9998-12-31", required: false, value, label });

/**
 * The form, the address, the list and the CSV always have the same filters.
 * @param {(event: AuditEntry) => unknown} showMembersAfter
 */
export default function (showMembersAfter) {
  const given = query();
  const groups = Object.entries(types).map(([group, members]) =>
    el("optgroup", { label: t(`event.group.${group}`) }, ...members.map((type) => option([type, t(`event.type.${type}`)]))),
  );
  // The application's types are not known here, but an address may name one.
  const ofApp = [option(["app.*", t("event.of_app")]), ...(/^app\.[^*]/.test(given.type ?? "") ? [option([given.type, given.type])] : [])];
  const fields = [
    select("type", [["", t("event.any")], ...ofApp, ...groups], { value: given.type }),
    ...["actor_id", "subject_id"].map((name) => personField(name, { blank: t("event.anyone"), value: given[name], former: true })),
    ...["since", "until"].map((name) => dayField(name, given[name])),
    checkbox("include", t("event.with_accounts"), { value: "account", checked: given.include === "account" }),
  ];
  const controls = form("filters", { fields }, (entries) => {
    applied = entries;
    setQuery({ include: "", ...entries }, { step: true });
    list.restart();
  });
  Object.assign(controls, { className: "card filters", ariaLabel: t("filters.title") });
  controls.onchange = ({ target }) => target instanceof HTMLElement && target.matches("[name]") && controls.requestSubmit();

  let applied = entriesOf(controls);
  const filters = () => ({ ...applied, since: startOfDay(applied.since), until: endOfDay(applied.until) });
  const list = timeline("events", { path: "audit", size: 50, filters }, (event) =>
    changesAccess.test(event.type) && button("past.then", () => showMembersAfter(event), { about: event.summary, style: "link" }),
  );
  const csv = button("history.csv", () => downloadCSV("history", "audit", { ...filters(), locale: language }));
  return { csv, filters: controls, timeline: el("section", { class: "card", "aria-label": t("history.timeline") }, timeZoneHint(), list) };
}
