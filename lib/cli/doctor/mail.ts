import { activeMailService, canMail } from "@/lib/mail/send";
import { callService, type MailService } from "@/lib/mail/service";
import { checkMailServer } from "@/lib/mail/transport";
import { config } from "@/lib/platform/config/config";
import { describeError } from "@/lib/platform/log/log";
import { type Finding, fault, note, ok, warning } from "./finding";

export async function checkMail(): Promise<Finding[]> {
  if (!canMail()) {
    const lost = config().passwords ? "prove an address, sign up with a password or reset one" : "prove an address";
    return [warning(`SMTP_URL is not set, so nobody can ${lost}.`)];
  }
  const service = activeMailService();
  if (service) return [await checkService(service)];
  const { mailService } = config();
  const unused = mailService ? [warning(`SMTP_URL is set, so ${mailService.name} is not used.`)] : [];
  return [await checkSmtp(), ...unused];
}

async function checkSmtp(): Promise<Finding> {
  try {
    await checkMailServer();
    return ok("The SMTP server lets us in. No mail was sent.");
  } catch (error) {
    return fault(`The server of SMTP_URL does not let us in: ${describeError(error)}`);
  }
}

async function checkService(service: MailService): Promise<Finding> {
  if (!service.check) return note(`Mail goes through ${service.name}, which has no check.`);
  try {
    await callService(service, (signal) => service.check?.(signal));
    return ok(`${service.name} lets us in. No mail was sent.`);
  } catch (error) {
    return fault(`${service.name} does not let us in: ${describeError(error)}`);
  }
}
