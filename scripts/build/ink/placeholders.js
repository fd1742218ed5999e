// Replaces Ink in the main bundle, where first-frame.tsx only tells the two components apart.
export const Box = 'Box';
export const Text = 'Text';
