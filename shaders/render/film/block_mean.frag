// The mean of each square block of texels.
uniform sampler2D values;
uniform int blockSide;

layout(location = 0) out vec2 mean;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * blockSide;
    vec2 sum = vec2(0.0);
    for (int y = 0; y < blockSide; ++y) {
        for (int x = 0; x < blockSide; ++x) {
            sum += texelFetch(values, first + ivec2(x, y), 0).rg;
        }
    }
    mean = sum / float(blockSide * blockSide);
}
