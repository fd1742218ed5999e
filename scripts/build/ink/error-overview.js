// Replaces the page that Ink draws for a component that throws. That page asks for the working
// folder as it loads, which fails once the folder is deleted.
export default function ErrorOverview({ error }) {
  throw error;
}
