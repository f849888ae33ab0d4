// One channel as linear grey, exactly.

uniform sampler2D source;

layout(location = 0) out vec4 color;

void main() {
    color = vec4(texelFetch(source, ivec2(gl_FragCoord.xy), 0).rrr, 1.0);
}
