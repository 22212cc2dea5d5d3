// Prints the CPU's peak rate for the two instructions that the main kernels rest on.
// Each figure is the best of many short runs, on registers alone.
#include <stdio.h>
#include <time.h>

#define ROUNDS 2000000
#define TWICE(s) s s
#define BYTES(r) "vpmaddubsw %%" r "0,%%" r "0,%%" r "1; vpaddw %%" r "0,%%" r "0,%%" r "2;"
#define WORDS(r) "vpclmulqdq $0,%%" r "0,%%" r "0,%%" r "1;"
#define PEAK(unit, code, products)                                                 \
  do {                                                                             \
    double best = 1;                                                               \
    for (int run = 0; run < 100; run++) {                                          \
      double start = now();                                                        \
      for (int i = 0; i < ROUNDS; i++)                                             \
        __asm__ volatile(TWICE(TWICE(TWICE(code)))::: "xmm1", "xmm2");             \
      double seconds = now() - start;                                              \
      if (seconds < best) best = seconds;                                          \
    }                                                                              \
    printf("peak: %.1f billion %s a second\n", 8e-9 * products * ROUNDS / best, unit); \
  } while (0)

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + t.tv_nsec * 1e-9;
}

int main(void) {
  int wide = __builtin_cpu_supports("avx512bw"), carryless = __builtin_cpu_supports("vpclmulqdq");
  if (__builtin_cpu_supports("avx2")) PEAK("256-bit byte products", BYTES("ymm"), 32);
  if (wide) PEAK("512-bit byte products", BYTES("zmm"), 64);
  if (carryless) PEAK("256-bit carry-less products", WORDS("ymm"), 2);
  if (carryless && wide) PEAK("512-bit carry-less products", WORDS("zmm"), 4);
}
