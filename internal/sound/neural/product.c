// One matrix product carries every convolution and every dense layer. It is in
// C because Go has no vector instructions; the compiler's own vector types keep
// it portable.

#include <string.h>

#include "product.h"

// A panel of b, this deep and two vectors wide, stays in the first-level cache.
enum { DEPTH = 192 };

#define MIN(x, y) ((x) < (y) ? (x) : (y))
#define UNROLLED _Pragma("GCC unroll 12")

// The sums of ROWS rows by two vectors of LANES floats must fit in registers.
#define DEFINE_PRODUCT(NAME, LANES, ROWS)                                                             \
	static void NAME(float *c, long c_row, const float *a, long a_row, long a_col, const float *b,    \
	                 long b_row, long b_col, long rows, long cols, long inner) {                      \
		typedef float vector __attribute__((vector_size(4 * LANES), aligned(4), may_alias));          \
		float panel[DEPTH][2 * LANES] __attribute__((aligned(64)));                                   \
		for (long k0 = 0; k0 < inner; k0 += DEPTH)                                                    \
			for (long j0 = 0; j0 < cols; j0 += 2 * LANES) {                                           \
				long depth = MIN(DEPTH, inner - k0), width = MIN(2 * LANES, cols - j0);               \
				for (long k = 0; k < depth; k++) {                                                    \
					const float *from = b + (k0 + k) * b_row + j0 * b_col;                            \
					if (b_col == 1 && width == 2 * LANES)                                             \
						memcpy(panel[k], from, sizeof panel[k]);                                      \
					else                                                                              \
						for (long j = 0; j < 2 * LANES; j++)                                          \
							panel[k][j] = j < width ? from[j * b_col] : 0;                            \
				}                                                                                     \
				for (long i0 = 0; i0 < rows; i0 += ROWS) {                                            \
					const float *row[ROWS];                                                           \
					vector left[ROWS], right[ROWS];                                                   \
					UNROLLED for (int i = 0; i < ROWS; i++) {                                         \
						row[i] = a + MIN(i0 + i, rows - 1) * a_row + k0 * a_col;                      \
						left[i] = right[i] = (vector){0};                                             \
					}                                                                                 \
					for (long k = 0; k < depth; k++) {                                                \
						vector l = *(vector *)panel[k], r = *(vector *)(panel[k] + LANES);            \
						UNROLLED for (int i = 0; i < ROWS; i++) {                                     \
							left[i] += row[i][k * a_col] * l;                                         \
							right[i] += row[i][k * a_col] * r;                                        \
						}                                                                             \
					}                                                                                 \
					UNROLLED for (int i = 0; i < ROWS; i++) {                                         \
						if (i0 + i >= rows)                                                           \
							continue;                                                                 \
						float *to = c + (i0 + i) * c_row + j0;                                        \
						if (width == 2 * LANES) {                                                     \
							*(vector *)to += left[i];                                                 \
							*(vector *)(to + LANES) += right[i];                                      \
							continue;                                                                 \
						}                                                                             \
						float sums[2 * LANES];                                                        \
						*(vector *)sums = left[i];                                                    \
						*(vector *)(sums + LANES) = right[i];                                         \
						for (long j = 0; j < width; j++)                                              \
							to[j] += sums[j];                                                         \
					}                                                                                 \
				}                                                                                     \
			}                                                                                         \
	}

DEFINE_PRODUCT(product4, 4, 5)

#if defined(__x86_64__)
__attribute__((target("avx2,fma"))) DEFINE_PRODUCT(product8, 8, 6)
__attribute__((target("avx512f"))) DEFINE_PRODUCT(product16, 16, 8)
#endif

int widest_lanes(void) {
#if defined(__x86_64__)
	if (__builtin_cpu_supports("avx512f"))
		return 16;
	if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
		return 8;
#endif
	return 4;
}

void add_product(int lanes, float *c, long c_row, const float *a, long a_row, long a_col, const float *b,
                 long b_row, long b_col, long rows, long cols, long inner) {
	__typeof__(product4) *product = product4;
#if defined(__x86_64__)
	product = lanes == 16 ? product16 : lanes == 8 ? product8 : product4;
#endif
	product(c, c_row, a, a_row, a_col, b, b_row, b_col, rows, cols, inner);
}
