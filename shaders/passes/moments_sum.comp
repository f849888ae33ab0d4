#include "moments.glsl"

layout(local_size_x = SUM_GROUP) in;

void main() {
#if SUMS_ROWS
    sumRow(int(gl_GlobalInvocationID.x));
#else
    sumColumn(int(gl_GlobalInvocationID.x));
#endif
}
