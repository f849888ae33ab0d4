// The mean of each square block of texels.
uniform sampler2D values;
uniform int blockSide;

layout(location = 0) out float mean;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * blockSide;
    float sum = 0.0;
    for (int y = 0; y < blockSide; ++y) {
        for (int x = 0; x < blockSide; ++x) {
            sum += texelFetch(values, first + ivec2(x, y), 0).r;
        }
    }
    mean = sum / float(blockSide * blockSide);
}
