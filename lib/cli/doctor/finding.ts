/** Only a fault makes `lanyard doctor` fail. No text holds a secret. */
export type Finding = { level: "ok" | "note" | "warning" | "fault"; text: string };

const at =
  (level: Finding["level"]) =>
  (text: string): Finding => ({ level, text });

export const ok = at("ok");
export const note = at("note");
export const warning = at("warning");
export const fault = at("fault");
