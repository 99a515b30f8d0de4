import { $ } from "../lib/dom.js";
import { device, moment } from "../lib/format.js";
import { button, onClick } from "../lib/forms.js";
import { badge, row, showList } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";

export default function () {
  onClick($("#end-sessions"), () => end("sessions"));
  return showSessions();
}

export const showSessions = () => showList($("#sessions"), { path: "sessions" }, (session) => row({
  title: device(session.user_agent),
  badges: [session.current && badge("This device", "good")],
  details: [session.ip, `Active ${moment(session.last_used_at)}`],
  actions: [!session.current && button("End session", () => end(`sessions/${session.id}`), { about: device(session.user_agent) })],
}));

async function end(path) {
  notify((await call("DELETE", path)).message);
  await showSessions();
}
