uniform float exposure;
uniform sampler2D meanBrightness;
uniform float leastGain;

// A dim picture is raised toward a brightness at which it can be read, and one that is burnt out may be lowered.
float adaptedExposure() {
#if AUTO_EXPOSURE
    const float readable = 0.4;
    const float mostGain = 8.0;
    const float brightestMean = 0.6;
    vec2 mean = max(texelFetch(meanBrightness, ivec2(0), 0).rg, 1e-3);
    float shortfall = readable / mean.x;  // brightness grows about as the root of the light
    return exposure * clamp(shortfall * shortfall, 1.0, mostGain) * clamp(brightestMean / mean.y, leastGain, 1.0);
#else
    return exposure;
#endif
}
