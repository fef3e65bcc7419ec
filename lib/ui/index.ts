// lanyard/ui. The names listed here work in server and client components. Those of server.ts are for the server alone.

export * from "#server-ui";
export { useLocale, useT } from "#texts";
export { lanyardPath } from "@/lib/http/lanyard-path";
export { Anchor } from "./anchor";
export { AskFirst } from "./ask-first";
export { Avatar } from "./avatar";
export { MenuLink } from "./avatar-menu";
export { Badge, type Tone } from "./badge";
export { Button, ButtonLink, type ButtonLook } from "./button";
export { Card } from "./card";
export { ClaimValue } from "./claim-value";
export { CopyButton } from "./copy-button";
export { CountdownButton } from "./countdown-button";
export { Divider } from "./divider";
export { Fact, Facts } from "./facts";
export { Checkbox, CodeField, EmailField, Field, PasswordField, Select, Textarea } from "./field";
export { Form, PostButton } from "./form";
export { GrantBadge } from "./grant-badge";
export { Icon } from "./icon";
export { LanguageForm } from "./language-form";
export { Notice } from "./notice";
export { Frame, NarrowPage, Page } from "./page";
export { Pager } from "./pager";
export { Row, Rows } from "./rows";
export { showNotFound } from "./show-not-found";
export { Table } from "./table";
export { formatDay, formatRelative, formatTime, Time } from "./time";
