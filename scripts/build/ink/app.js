// Replaces Ink's root component, which manages focus and input, and draws a page for errors. scry
// has its own input, and that page asks for the working folder as it loads, which may be deleted.
export default function App({ children }) {
  return children;
}
