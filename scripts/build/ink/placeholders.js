// Replaces Ink in the main bundle, where src/viewer/components/first-frame.tsx only compares with them.
export const Box = 'Box';
export const Text = 'Text';
