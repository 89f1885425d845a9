/** The only IPC channels. Frames go both ways; the path of a dropped file goes from the preload to the shell. */
export const FRAME_CHANNEL = 'holoform:frame';
export const DROP_CHANNEL = 'holoform:drop';
