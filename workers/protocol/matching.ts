// Two models can be matched where their largest pieces pass the engine's own test.
export { sameTopology as canMatch } from '../mesh/surface.js';
