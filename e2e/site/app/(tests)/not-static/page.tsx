// The configuration lists it in `staticPages` by mistake.
export default function NotStaticPage() {
  return <h1>Not static</h1>;
}
