// AssemblyScript, compiled by scripts/build-kernels.ts. Every usize is a byte address or a byte count.
export { addUpdate, clearFront, extractPanel, extractUpdate } from './front';
export { factorColumns, updateTrailing } from './eliminate';
export { solveBackward, solveForward } from './substitute';
export { continueElimination, startElimination } from './minimum-degree';
