// Replaces the two measures that Ink compares to see if a line must be wrapped. None ever must.
export default function zeroWidth() {
  return 0;
}
