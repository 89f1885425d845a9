import { serveJobs } from '../../workers/jobs/pool/serve-jobs.js';
import { factorize } from '../../workers/linalg/cholesky.js';

serveJobs({
  solve({ matrix, rhs, columns }, context) {
    const solution = rhs.slice();
    factorize(matrix, context).solve(solution, columns);
    return solution;
  },
});
