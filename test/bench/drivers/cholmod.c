/* The benchmark's yardstick: CHOLMOD orders with AMD, factors, and solves for 8 right-hand sides.
 *
 * Usage: cholmod MATRIX. The file holds, in native binary: int32 size and count, then count int32 rows, count int32
 * columns and count float64 values, each entry in one triangle only. Reading it is not timed. Ends with the line of
 * timings that the command also prints. */
#include <stdio.h>
#include <stdlib.h>
#include <suitesparse/cholmod.h>
#include <sys/resource.h>
#include <time.h>

enum { RIGHT_HAND_SIDES = 8 };

static void require(int holds, const char *what) {
  if (holds) return;
  fprintf(stderr, "could not %s\n", what);
  exit(1);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static cholmod_sparse *read_matrix(const char *path, cholmod_common *common) {
  FILE *file = fopen(path, "rb");
  int header[2];
  require(file && fread(header, sizeof(int), 2, file) == 2, "open the matrix");
  size_t size = header[0], count = header[1];
  cholmod_triplet *entries = cholmod_allocate_triplet(size, size, count, 1, CHOLMOD_REAL, common);
  require(entries && fread(entries->i, sizeof(int), count, file) == count &&
              fread(entries->j, sizeof(int), count, file) == count &&
              fread(entries->x, sizeof(double), count, file) == count,
          "read the matrix");
  fclose(file);
  entries->nnz = count;
  cholmod_sparse *matrix = cholmod_triplet_to_sparse(entries, count, common);
  cholmod_free_triplet(&entries, common);
  return matrix;
}

int main(int argc, char **argv) {
  require(argc == 2, "find a matrix among the arguments");
  cholmod_common common;
  cholmod_start(&common);
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;
  cholmod_sparse *matrix = read_matrix(argv[1], &common);
  cholmod_dense *rhs = cholmod_ones(matrix->nrow, RIGHT_HAND_SIDES, CHOLMOD_REAL, &common);

  double start = now();
  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  double ordered = now();
  require(factor && cholmod_factorize(matrix, factor, &common) && common.status == CHOLMOD_OK, "factor");
  double factored = now();
  require(cholmod_solve(CHOLMOD_A, factor, rhs, &common) != NULL, "solve");
  double solved = now();

  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  long peak_bytes = usage.ru_maxrss;
#else
  long peak_bytes = 1024 * usage.ru_maxrss;
#endif
  fprintf(stderr, "{\"stages\":{\"Order\":%g,\"Factor\":%g,\"Solve\":%g},\"peakBytes\":%ld}\n",
          ordered - start, factored - ordered, solved - factored, peak_bytes);
  return 0;
}
