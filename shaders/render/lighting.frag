uniform sampler2D cameraDepth;
uniform sampler2D shadingNormals;
uniform sampler2D albedos;
uniform sampler2D shadowMask;
uniform vec3 towardLight;

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 normal = texelFetch(shadingNormals, pixel, 0).xyz * 2.0 - 1.0;
    vec3 albedo = texelFetch(albedos, pixel, 0).rgb;
    float light = 0.2 + 2.0 * max(dot(normal, towardLight), 0.0) * texelFetch(shadowMask, pixel, 0).r;
    color = vec4(texelFetch(cameraDepth, pixel, 0).r > 0.0 ? albedo * sqrt(light) : vec3(0.6, 0.7, 0.9), 1.0);
}
