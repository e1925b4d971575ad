// The most floats that this processor works on at once: 4, 8 or 16.
int widest_lanes(void);

// Adds a (rows by inner) times b (inner by cols) to c. The other longs are strides.
void add_product(int lanes, float *c, long c_row, const float *a, long a_row, long a_col, const float *b,
                 long b_row, long b_col, long rows, long cols, long inner);
