import { requireSession } from "@/auth";
import { checkedLogo, forAdmins, forAnyone, forUsers, uncheckedLogo, withState } from "./actions";

// Its guard must not count for the actions.
export default async function ActionsPage() {
  await requireSession();
  const actions = { forAnyone, forUsers, forAdmins, withState, checkedLogo, uncheckedLogo };
  return Object.entries(actions).map(([name, action]) => <form key={name} action={action as () => Promise<void>} />);
}
