// Replaces Ink in the main bundle, where src/viewer/components/first-frame.tsx only tells the two apart.
export const Box = 'Box';
export const Text = 'Text';
