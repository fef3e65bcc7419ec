import { errorResponse } from "@/lib/http/error-response";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { route } from "@/lib/http/route";
import { withQuery } from "@/lib/http/urls";
import { checkAccess } from "@/lib/sessions/access";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { loadSession } from "@/lib/sessions/read";
import { translatorFor } from "@/lib/texts";
import { audit } from "@/lib/users/audit/audit";
import { findEventFilter, typedFilter } from "@/lib/users/audit/event-filter";
import { streamEvents } from "@/lib/users/audit/events-csv";

export const GET = route(async (request, visit) => {
  const typed = typedFilter.parse(Object.fromEntries(new URL(request.url).searchParams));
  const page = withQuery(lanyardPath("/admin/audit"), typed);
  const access = await checkAccess(await loadSession(visit), { role: ADMIN }, page, visit);
  if (access.kind === "forbidden") return errorResponse(request, 403, "forbidden", "A role is missing.");
  if (access.kind === "elsewhere") return access.url;

  const { filter } = await findEventFilter(typed, visit.timeZone);
  if (!filter) return page; // Which says what is wrong.
  await audit({ type: "audit_exported", userId: access.signedIn.user.id, ip: visit.ip });
  return new Response(streamEvents(filter, await translatorFor(visit.locale)), {
    headers: {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": 'attachment; filename="audit-log.csv"',
    },
  });
});
