// Smooths a noisy mask along its edges. A narrow penumbra cannot be filtered across, but along a straight edge every
// pixel has the same answer.

float roughMaskAt(ivec2 pixel, vec2 offset) {
    return FILTER(roughMask, screenUv(pixel) + offset / frame.screenSize, 0.0).r;
}

struct Edge {
    vec2 direction;      // a unit vector, along it
    float straightness;  // 1 if the gradients around the pixel are parallel, and 0 if they point every way
};

// From the structure tensor of four gradients (Bigun and Granlund, 1987).
Edge edgeAt(ivec2 pixel, float own) {
    const float spacing = 2.5;  // pixels; the half makes each read the mean of two or four
    vec2 alongX = vec2(roughMaskAt(pixel, vec2(-spacing, 0.0)), roughMaskAt(pixel, vec2(spacing, 0.0)));
    vec2 alongY = vec2(roughMaskAt(pixel, vec2(0.0, -spacing)), roughMaskAt(pixel, vec2(0.0, spacing)));
    vec3 tensor = vec3(0.0);
    for (int corner = 0; corner < 4; ++corner) {
        vec2 toward = vec2(2 * gatherOffset(corner) - 1);
        float diagonal = roughMaskAt(pixel, spacing * toward) - own;
        float crosswise = (toward.x < 0.0 ? alongX.x : alongX.y) - (toward.y < 0.0 ? alongY.x : alongY.y);
        vec2 gradient = toward * vec2(diagonal + crosswise, diagonal - crosswise);
        tensor += vec3(gradient * gradient, gradient.x * gradient.y);
    }
    vec2 doubledAngle = vec2(tensor.x - tensor.y, 2.0 * tensor.z);
    float size = length(doubledAngle);
    vec2 along = doubledAngle.x > 0.0 ? vec2(-doubledAngle.y, size + doubledAngle.x) : vec2(size - doubledAngle.x, -doubledAngle.y);
    Edge edge = {along / max(length(along), 1e-20), size / (tensor.x + tensor.y + 1e-9)};
    return edge;
}

// Taps go in pairs, one each way. A pair counts as far as its squared differences are within `chance` times v (1 - v),
// which keeps corners, the ends of shadows and the outlines of things.
float smoothedAlongEdge(ivec2 pixel, float chance) {
    const int pairs = 3;
    const float stride = 2.0;  // pixels
    float own = LOAD(roughMask, pixel).r;
    if (own == 0.0 || own == 1.0) return own;
    Edge edge = edgeAt(pixel, own);
    vec2 sums = vec2(own, 1.0);
    for (int i = 1; i <= pairs; ++i) {
        float ahead = roughMaskAt(pixel, float(i) * stride * edge.direction);
        float behind = roughMaskAt(pixel, -float(i) * stride * edge.direction);
        float paired = 0.5 * (ahead + behind);
        float mean = 0.5 * (paired + own);
        float difference = max(abs(paired - own), 0.5 * abs(ahead - behind));
        float likeness = max(1.0 - difference * difference / (chance * mean * (1.0 - mean)), 0.0) * edge.straightness;
        float falloff = 1.0 - float(i * i) / float((pairs + 1) * (pairs + 1));
        sums += 2.0 * likeness * likeness * falloff * vec2(paired, 1.0);
    }
    return sums.x / sums.y;
}
