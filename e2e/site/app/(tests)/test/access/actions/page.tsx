import { forAdmins, forAnyone, forUsers } from "./actions";

export default function ActionsPage() {
  return Object.entries({ forAnyone, forUsers, forAdmins }).map(([name, action]) => (
    <form key={name} action={action} />
  ));
}
