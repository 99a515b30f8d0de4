import { $ } from "../lib/dom.js";
import { showTimeline } from "../lib/timeline.js";

export default () => showTimeline($("#activity"), "me/activity", { limit: 10 });
