import { analyze, curve } from './analyze.js';
import { libraryOperations } from './library.js';
import { compare, match } from './pairs.js';
import { sphere, unwrap } from './unwrap.js';

/** Each of the command's and the library's calls, whole, as it runs in a worker. */
export const operations = { analyze, curve, unwrap, sphere, compare, match, ...libraryOperations };
