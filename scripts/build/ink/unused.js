// Replaces the modules with which Ink drives a terminal itself, which it never does for scry.
// signal-exit would also patch the host program's process.emit.
const nothing = () => {};

export default () => nothing;
export const throttle = nothing;
