import { type PageProps, readQuery } from "@/auth";
import { Button } from "@/lib/ui/button";
import { Checkbox, Field, Select } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";

export default async function FormsPage(props: PageProps) {
  return (
    <Page title="Forms">
      <Outcome query={await readQuery(props)} />
      <Form action="/test/forms/save" fields={{ urgent: "false" }}>
        <Field label="Title" name="title" />
        <Select label="Labels" name="labels" multiple defaultValue={["docs"]}>
          <option>web</option>
          <option>api</option>
          <option>docs</option>
        </Select>
        {["Monday", "Tuesday", "Friday"].map((day) => (
          <Checkbox key={day} label={day} name="days" value={day} />
        ))}
        <Field label="First link" name="links" />
        <Field label="Second link" name="links" />
        <Checkbox label="Urgent" name="urgent" value="true" />
        <Field label="Attachment" name="file" type="file" />
        <Button>Save</Button>
      </Form>
    </Page>
  );
}
