import { withQuery } from "../lib/api.js";
import { endOfDay, startOfDay } from "../lib/days.js";
import { $ } from "../lib/dom.js";
import { download } from "../lib/download.js";
import { button, onClick, onSubmit } from "../lib/forms.js";
import { call, fetchAsMember, me } from "../lib/member.js";
import { showTimeline } from "../lib/timeline.js";
import { showMembersAfter } from "./past-members.js";

const changesAccess = /^org\.(member_(added|removed|role_changed)|ownership_transferred)$/;

const membersThen = (event) =>
  changesAccess.test(event.type) && button("Members then", () => showMembersAfter(event), { about: event.summary, style: "link" });

export default async function () {
  const form = $("#filters");
  let applied = {};
  const show = async (filters) => {
    await showTimeline($("#events"), "audit", filters, membersThen);
    applied = filters;
  };
  onSubmit(form, (values) => show({ ...values, since: startOfDay(values.since), until: endOfDay(values.until) }));
  onClick($("#csv"), async () => {
    const response = await fetchAsMember("GET", withQuery("audit", { ...applied, format: "csv" }));
    download(`${me.org.slug}-history.csv`, await response.blob());
  });

  const [{ members }] = await Promise.all([call("GET", "members"), show({})]);
  for (const select of [form.elements.actor_id, form.elements.subject_id]) {
    select.add(new Option("Anyone", ""));
    for (const { id, name, email } of members) select.add(new Option(`${name} (${email})`, id));
  }
}
