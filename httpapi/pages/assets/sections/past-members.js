import { dayOf, endOfDay } from "../lib/days.js";
import { $, fill } from "../lib/dom.js";
import { date, moment } from "../lib/format.js";
import { onSubmit, setValues } from "../lib/forms.js";
import { roleBadge, row, showList } from "../lib/lists.js";

async function show(asOf, caption) {
  await showList($("#past-members"), { path: "members", query: { as_of: asOf } }, (member) =>
    row({ title: member.name, avatar: true, badges: [roleBadge(member)], details: [member.email] }),
  );
  fill(document, { moment: caption });
}

function showDay(day) {
  const isPast = day && new Date(endOfDay(day)) < Date.now();
  return isPast ? show(endOfDay(day), `At the end of ${date(endOfDay(day))}`) : show("", "Right now");
}

export async function showMembersAfter({ position, time }) {
  await show(position, `Just after event ${position}, ${moment(time)}`);
  setValues($("#as-of"), { as_of: dayOf(time) });
  $("#past-title").scrollIntoView({ block: "nearest" });
}

export default function () {
  setValues($("#as-of"), { as_of: dayOf(Date.now()) });
  onSubmit($("#as-of"), ({ as_of }) => showDay(as_of));
  return showDay("");
}
