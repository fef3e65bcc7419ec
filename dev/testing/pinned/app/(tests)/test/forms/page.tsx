import { type PageProps, readQuery } from "@/auth";
import { Button } from "@/components/button";
import { Checkbox, Field, Select } from "@/components/field";
import { Form } from "@/components/form";
import { Outcome } from "@/components/outcome";
import { Page } from "@/components/page";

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
