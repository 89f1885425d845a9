// The entry point of every worker thread.
import { operations } from './jobs/operations/table.js';
import { serveJobs } from './jobs/pool/serve-jobs.js';
import { studioOperations } from './studio/operations.js';

serveJobs({ ...operations, ...studioOperations });
