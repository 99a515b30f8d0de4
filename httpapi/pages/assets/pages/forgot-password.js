import { offerMail } from "../lib/mailed.js";

export default () => offerMail("forgot-password");
