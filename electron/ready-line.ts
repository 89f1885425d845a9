/** The shell prints this once its window has loaded, so that the launcher can tell a failed start from a later crash. */
export const READY_LINE = 'Holoform is ready.';
